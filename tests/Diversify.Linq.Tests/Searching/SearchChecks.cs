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

    /// <summary>Compares a page, its explanation, the count, the suggestion and the completions with the definition.</summary>
    public static Task<Explanation<Scored<Article>>> CheckAsync(
        this IQueryable<Article> rows, Question question, NaiveSearch naive, int skip = 0, int take = 10) =>
        naive.CheckAsync(
            question.Filter(rows), question.Ask(rows), question, question.Fields, row => row.Id, (skip, take), question.Shops is not null);

    /// <summary>The same for any rows, given the source of the search and its results.</summary>
    public static async Task<Explanation<Scored<T>>> CheckAsync<T>(
        this NaiveSearch naive,
        IQueryable<T> source,
        IQueryable<Scored<T>> matches,
        Question question,
        TextSearch<T> fields,
        Func<T, int> id,
        (int Skip, int Take) page,
        bool isFiltered)
    {
        var report = await matches.Skip(page.Skip).Take(page.Take).ExplainAsync();
        naive.AssertPage([.. report.Rows.Select(row => (id(row.Item), row.Score))], page.Skip, page.Take);
        var count = await matches.CountAsync();
        Assert.True(naive.Scores.Count == count, $"Counted {count}, not {naive.Scores.Count}, for {question}");

        var suggestion = await source.SuggestAsync(question.Text, fields);
        Assert.True(naive.Suggestion == suggestion, $"Suggested '{suggestion}', not '{naive.Suggestion}', for {question}");
        var (completions, expected) = (await source.CompleteAsync(question.Text, fields, take: 3), naive.Completions(3));
        Assert.True(expected.SequenceEqual(completions), $"Completed to '{string.Join("; ", completions)}', not '{string.Join("; ", expected)}', for {question}");

        Assert.Equal(naive.Words.Select(w => (w.Word, w.IsKnown)), report.Words.Select(w => (w.Word, w.IsKnown)));
        var sum = naive.Words.Sum(word => word.Idf);
        foreach (var (word, explained) in naive.Words.Zip(report.Words))
        {
            var shown = explained.Forms.Where(form => !word.Sequences.Contains(form.Name)).ToList();
            Assert.Equal(word.Idf == 0 ? 0 : word.Idf / sum, explained.Share, tolerance: 1e-12);
            Assert.Equal(
                word.VisibleForms
                    .Where(form => !word.Sequences.Contains(form) && (!(isFiltered || word.HasInitials) || shown.Exists(other => other.Name == form)))
                    .Select(form => new ScorePart(form, word.Forms[form]))
                    .Where(form => !word.HasInitials || form.Value != Kind.Initials.IfKnown),
                shown.Where(form => !word.HasInitials || form.Value != Kind.Initials.IfKnown));
        }

        foreach (var (row, parts) in report.Rows.Zip(report.Breakdowns))
        {
            Assert.Equal(naive.Words.Select(word => word.Word), parts.Select(part => part.Name));
            Assert.Equal(naive.Parts[id(row.Item)], parts.Select(part => part.Value), (a, b) => Math.Abs(a - b) < 1e-12);
        }

        return report;
    }
}
