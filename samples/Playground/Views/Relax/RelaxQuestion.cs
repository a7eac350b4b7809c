using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>Counts the rows that meet every ticked condition, and fills the places left with near misses.</summary>
internal sealed record RelaxQuestion(Wish[] Wishes, int K, double Diversity, int ExtraMisses = 0, RelaxMethod Method = RelaxMethod.Auto) : IQuestion
{
    public SimilaritySettings Similarity { get; init; } = [];

    public async Task<object> AnswerAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        Settings.CheckList(Wishes, "wishes");
        Settings.CheckK(K);
        Settings.CheckFraction(Diversity, "diversity");
        SettingException.ThrowIfOutside(ExtraMisses, 0, Settings.MostItems, "extraMisses");
        var ticked = Wishes.Index().Where(entry => entry.Item.Ticked).DistinctBy(entry => entry.Item.Name)
            .Select(entry => (entry.Item.Name, Condition: entry.Item.Build<T>(search.Table, $"wishes[{entry.Index}]"))).ToList();
        Settings.CheckList(ticked, "wishes", ifEmpty: "Tick at least one condition.");
        var alike = Similarity.Build<T>(search.Table);

        var conditions = ticked.ConvertAll(wish => (wish.Name, Condition: wish.Condition.Value));
        var matches = await conditions.Aggregate(search.Rows, (rows, wish) => rows.Where(wish.Condition)).CountAsync(search.Cancellation);
        var answers = await search.Rows.Relax(conditions, K, alike.Value, Diversity, ExtraMisses, Method).ToListAsync(search.Cancellation);

        var tests = conditions.ConvertAll(wish => wish.Condition.Compile());
        var shares = search.Table.Plotted.Select(row => new Scored<T>(row, (double)tests.Count(holds => holds(row)) / tests.Count));
        return new
        {
            Matches = matches,
            Asked = conditions.Count,
            Rows = answers.Select(answer => search.Table.Show(answer.Item, answer.Score)),
            Unmet = answers.Select(answer => answer.Unmet),
            Misses = answers.Select(answer => answer.Misses.Select(
                miss => new { miss.Condition, miss.Difference, Days = miss.TimeDifference?.TotalDays })),
            Shades = search.Shades(shares.Where(row => row.Score > 0)),
            Evidence = search.Evidence(
                alike.Code,
                $"var matches = await db.Rows{Lines(ticked.Select(wish => $".Where(r => {wish.Condition.Code})"))}\n    .CountAsync();",
                $"var answers = await db.Rows.Relax([{Lines(ticked.Select(wish => $"({Literal(wish.Name)}, r => {wish.Condition.Code})"), ",")}],\n    {Arguments()}).ToListAsync();"),
        };
    }

    private string Arguments() =>
        $"k: {K}, alike, diversity: {Literal(Diversity)}"
        + (ExtraMisses == 0 ? "" : $", extraMisses: {ExtraMisses}")
        + (Method == RelaxMethod.Auto ? "" : $", method: {Literal(Method)}");
}
