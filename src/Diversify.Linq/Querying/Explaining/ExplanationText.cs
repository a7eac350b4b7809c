using System.Globalization;
using System.Text;

namespace Diversify.Linq.Explaining;

/// <summary>Writes an <see cref="Explanation{TRow}"/> for a person.</summary>
internal static class ExplanationText
{
    private const int MostRowsListed = 50;
    private const int MostFormsListed = 12;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static string Of<TRow>(Explanation<TRow> report)
    {
        var text = new StringBuilder();
        text.Append(
            Invariant,
            $"{report.Plan}: {Count(report.Rows.Count, "row")} in {report.Elapsed.TotalMilliseconds:0.0} ms, ")
            .AppendLine(
                Invariant,
                $"from {Count(report.RowsRead, "row")} read by {Count(report.Statements.Count, "statement")}")
            .AppendLine(
                Invariant, $"Mean score  {report.MeanScore:0.0000}  (plain top-k {report.TopKMeanScore:0.0000})");
        if (report.Diversity is { } diversity)
        {
            text.AppendLine(Invariant, $"Diversity   {diversity:0.0000}  (plain top-k {report.TopKDiversity:0.0000})");
        }

        text.AppendLine(report.IsProvenOptimal ? "Optimal     proven" : "Optimal     not proven");
        if (report.CoverageImbalance is { } imbalance)
        {
            text.AppendLine(Invariant, $"Imbalance   {imbalance:0.0000}  (0 gives each example an equal share)");
        }

        if (report.UncoveredExamples.Count > 0)
        {
            text.AppendLine(
                Invariant, $"Uncovered   examples at positions {string.Join(", ", report.UncoveredExamples)}");
        }

        text.Append(report.UsedMemoryIndex ? $"Found in    the memory index{Environment.NewLine}" : "");
        if (report.IndexAdvice is { } advice)
        {
            text.AppendLine(Invariant, $"Index       {advice}");
        }

        foreach (var query in report.RelaxedQueries.Take(MostRowsListed))
        {
            text.AppendLine(Invariant, $"Relaxed     {query}: {Count(query.RowsChosen, "row")}");
        }

        foreach (var word in report.Words.Take(MostRowsListed))
        {
            var forms = word.Forms.Take(MostFormsListed).Select(form => string.Create(Invariant, $"{form.Name} {form.Value:0.0}"));
            text.Append(Invariant, $"Word        {word.Word}{(word.IsKnown ? "" : " (unknown)")}, up to {word.Share:0.00}: ")
                .Append(word.Forms.Count == 0 ? "no form" : string.Join(", ", forms))
                .AppendLine(word.Forms.Count > MostFormsListed ? $" and {Count(word.Forms.Count - MostFormsListed, "other")}" : "");
        }

        AppendRows(text.AppendLine(), report);
        foreach (var (number, statement) in report.Statements.Index())
        {
            text.AppendLine()
                .AppendLine(Invariant, $"Statement {number + 1}, to {statement.Purpose}: {RowsOf(statement)} in {statement.Elapsed.TotalMilliseconds:0.0} ms")
                .Append(statement.Plan is null ? "" : $"Plan        {statement.Plan}{Environment.NewLine}")
                .AppendLine(statement.Sql);
        }

        return text.ToString();
    }

    private static void AppendRows<TRow>(StringBuilder text, Explanation<TRow> report)
    {
        foreach (var (number, (score, parts)) in report.Scores.Zip(report.Breakdowns).Take(MostRowsListed).Index())
        {
            text.AppendLine(string.Create(Invariant, $"{number + 1,3}. {score:0.0000}  {string.Join("; ", parts.Select(part => string.Create(Invariant, $"{part.Name}: {part.Value:0.00}")))}").TrimEnd());
        }

        if (report.Rows.Count > MostRowsListed)
        {
            text.AppendLine(Invariant, $"     and {report.Rows.Count - MostRowsListed:N0} more");
        }
    }

    private static string RowsOf(ExplainedStatement statement) => Count(statement.RowsRead, "row")
        + (statement.EstimatedRows is { } estimate ? string.Create(Invariant, $" ({estimate:N0} estimated)") : "");

    private static string Count(long count, string noun) =>
        string.Create(Invariant, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
