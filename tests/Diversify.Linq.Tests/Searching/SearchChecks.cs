namespace Diversify.Linq.Tests.Searching;

/// <summary>The databases that have a text index.</summary>
public sealed class TextIndexStores() : TheoryData<Store>(Store.Sqlite, Store.PostgreSql);

public static class SearchChecks
{
    public static List<(int Id, double Score)> Pairs(this IEnumerable<Scored<Article>> rows) =>
        [.. rows.Select(row => (row.Item.Id, row.Score))];

    public static bool UsedTextIndex<T>(this Explanation<T> report) =>
        report.Statements.Any(statement => statement.Purpose == "read the candidates");

    public static bool Streamed<T>(this Explanation<T> report) => report.IndexAdvice?.Contains("streams") == true;

    /// <summary>Compares a page, its explanation, the count and the suggestion with the definition.</summary>
    public static async Task<Explanation<Scored<Article>>> CheckAsync(
        this IQueryable<Article> rows, Question question, NaiveSearch naive, int skip = 0, int take = 10)
    {
        var report = await question.Ask(rows).Skip(skip).Take(take).ExplainAsync();
        naive.AssertPage(report.Rows.Pairs(), skip, take);
        var count = await question.Ask(rows).CountAsync();
        Assert.True(naive.Parts.Count == count, $"Counted {count}, not {naive.Parts.Count}, for {question}");

        var suggestion = await question.Filter(rows).SuggestAsync(question.Text, question.Fields);
        Assert.True(
            (naive.Suggestion ?? []).SequenceEqual(NaiveSearch.Split(suggestion)),
            $"Suggested '{suggestion}', not '{string.Join(' ', naive.Suggestion ?? [])}', for {question}");

        CheckWords(report, naive, isFiltered: question.Shops is not null);
        return report;
    }

    private static void CheckWords(Explanation<Scored<Article>> report, NaiveSearch naive, bool isFiltered)
    {
        Assert.Equal(naive.Words.Select(w => (w.Word, w.IsKnown)), report.Words.Select(w => (w.Word, w.IsKnown)));
        var sum = naive.Words.Sum(word => word.Idf);
        foreach (var (expected, actual) in naive.Words.Zip(report.Words))
        {
            var shown = actual.Forms.Select(form => form.Name).ToHashSet();
            Assert.Equal(expected.Idf == 0 ? 0 : expected.Idf / sum, actual.Share, tolerance: 1e-12);
            Assert.Equal(
                expected.VisibleForms
                    .Where(form => !isFiltered || shown.Contains(form))
                    .Select(form => new ScorePart(form, expected.Forms[form])),
                actual.Forms);
        }

        foreach (var (row, parts) in report.Rows.Zip(report.Breakdowns))
        {
            Assert.Equal(naive.Words.Select(word => word.Word), parts.Select(part => part.Name));
            Assert.Equal(naive.Parts[row.Item.Id], parts.Select(part => part.Value), (a, b) => Math.Abs(a - b) < 1e-12);
            Assert.Equal(row.Score, parts.Sum(part => part.Value), tolerance: 1e-12);
        }
    }
}
