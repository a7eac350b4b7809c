using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Differential;

/// <summary>One case's trailing LINQ, to be run on the library's results, on the naive ones, or on plain EF.</summary>
internal sealed class Ending<TResult, T>
    where TResult : class
    where T : class
{
    private readonly Draw<T> _draw;
    private readonly int _index;
    private readonly int _number;

    public Ending(Draw<T> draw)
    {
        (_draw, _number) = (draw, draw.Random.Next(1, 5));
        do
        {
            _index = draw.Random.Next(6) == 0 ? 0 : draw.Random.Next(Tails<TResult, T>.All.Length);
        }
        while (!draw.Offers(Tail.Marked));

        if (Tail.Text.Contains("GroupBy", StringComparison.Ordinal))
        {
            draw.Traits.Add(Refusals.Grouping);
        }

        if (Tail.IsSubquery)
        {
            draw.Traits.Add(Refusals.Subquery);
        }
    }

    public string Text => _index == 0 ? "" : $"; then {Tail.Text.Replace("c.N)", $"{_number})")}";

    private Tail<TResult> Tail => Tails<TResult, T>.All[_index];

    public Difference? Compare(Tables tables, Func<IQueryable<TResult>> query, List<Scored<Item>> naive)
    {
        var lists = new Around(Rows.Reference.Makers.AsQueryable(), Rows.Reference.Notes.AsQueryable(), _number);
        var expected = Tails<Scored<Item>, Item>.All[_index].Run(naive.AsQueryable(), lists);
        return Difference.Between(Tail.Text, expected, () => Tail.Run(query(), Around(tables)), Tail.IsOrdered);
    }

    /// <summary>Blames the operator if it differs even without the trailing LINQ, and otherwise asks plain EF.</summary>
    public Difference? Diagnose(Tables tables, string stage, Func<IQueryable<TResult>> query, List<Scored<Item>> naive)
    {
        if (Difference.Between(stage, naive, query) is { } earlier)
        {
            return earlier;
        }

        var difference = Compare(tables, query, naive);
        return difference is { Error: { } error } && !Tail.IsPromised && PlainEfFails(tables, error)
            ? difference with { PlainEfFailsToo = true }
            : difference;
    }

    private Around Around(Tables tables) => new(tables.Makers, tables.Notes, _number);

    // The same LINQ after a top-k that is written without the library.
    private bool PlainEfFails(Tables tables, Exception error)
    {
        if (tables.Store == Store.List)
        {
            return false;
        }

        Expression<Func<T, Plain>> marked = x => new Plain { Item = x, Score = x.Row().Rooms * 0.25 };
        var scored = new Binder(typeof(Item)).VisitAndConvert(marked, nameof(PlainEfFails));
        var top = _draw.Source.Open(tables).Select(scored).OrderByDescending(row => row.Score).Take(Rows.Count);
        Exception? Run(int index) =>
            Record.Exception(() => Answer.Of(Tails<Plain, T>.All[index].Run(top, Around(tables))));

        // Only a failure of the trailing LINQ is an excuse, not one of the top-k itself.
        return Run(0) is null && Run(_index)?.GetType() == error.GetType();
    }

    private sealed class Plain
    {
        public required T Item { get; init; }

        public double Score { get; init; }
    }
}
