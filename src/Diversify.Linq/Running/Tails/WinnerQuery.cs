using System.Collections;
using System.Numerics;
using System.Reflection;

namespace Diversify.Linq.Running;

/// <summary>Sends trailing LINQ to SQL over rows that were chosen here. A CASE on the key gives each its place and its score.</summary>
internal sealed class WinnerQuery<T>(QuerySource source, Type rowType, QueryRun run)
{
    // Each winner takes parameters for its key, twice, and for its score; SQL Server allows 2,100.
    private const int MostKeyParameters = 512;

    private int Capacity =>
        Math.Min(
            source.Keys.Capacity, MostKeyParameters >> BitOperations.Log2((uint)((2 * source.Identity.Key.Count) - 1)));

    /// <summary>
    /// Runs as many of the first <paramref name="length"/> operators as EF can translate, and says how many those were.
    /// With none, the result is the winners themselves.
    /// </summary>
    public async ValueTask<(IList Rows, int Applied)> RunAsync(
        List<Row> winners, IReadOnlyList<MethodCallExpression> tail, int length, bool keysRepeat)
    {
        for (; ; length = Tail.Whole(tail, length - 1, length - 1))
        {
            var calls = tail.Take(length).ToList();
            if (await TryRunAsync(winners, calls, keysRepeat).ConfigureAwait(false) is { } rows)
            {
                return (rows, length);
            }
        }
    }

    // Without winners EF evaluates the call itself, for no row.
    private static TValue? At<TValue>(TValue[] values, int place) => values.ElementAtOrDefault(place);

    private static bool NeedsRank(MethodCallExpression call) => GroupOrder.TakesFromGroup(call) || call.Arguments.Skip(1).Any(argument =>
        argument.Contains(node => node is MemberExpression { Member: { Name: not nameof(Scored<>.Item), DeclaringType.Name: "Scored`1" or "Relaxed`1" } }));

    private async ValueTask<IList?> TryRunAsync(List<Row> winners, List<MethodCallExpression> calls, bool keysRepeat)
    {
        const string Purpose = "read from the chosen rows";
        var parts = Parts(winners, keysRepeat);
        if (parts.Count > 1 && !calls.TrueForAll(Tail.IsRowByRow))
        {
            // Aggregates over groups need only know which rows won.
            return !keysRepeat && winners.Count <= source.Keys.Capacity && calls.Exists(call => call.IsLinq("GroupBy"))
                && !calls.Exists(NeedsRank)
                && calls.TakeWhile(call => !call.IsLinq("GroupBy")).All(Tail.IsRowByRow)
                && !source.Entities.HoldsEntity(calls[^1].ElementType())
                ? await run.TryListAsync(Scored(RowsOf(winners), Expression.Constant(0.0), []).Then(calls), Purpose)
                    .ConfigureAwait(false)
                : null;
        }

        IList? all = null;
        foreach (var query in parts.Select(part => Ranked(part, keysRepeat).Then(calls)))
        {
            var rows = all is null && calls.Count > 0
                ? await run.TryListAsync(query, Purpose).ConfigureAwait(false)
                : await run.ListAsync(query, Purpose).ConfigureAwait(false);
            if (rows is null)
            {
                return null;
            }

            foreach (var row in all is null ? Array.Empty<object>() : rows)
            {
                all!.Add(row);
            }

            all ??= rows;
        }

        return all;
    }

    /// <summary>Runs of winners that one statement can hold, in none of which a row stands twice.</summary>
    private List<List<Row>> Parts(List<Row> winners, bool keysRepeat)
    {
        List<List<Row>> parts = [[]];
        var seen = new HashSet<ValueList>();
        foreach (var winner in winners)
        {
            var identity = source.Identity.OfCells(winner.Cells);
            if (parts[^1].Count == Capacity || (keysRepeat && seen.Contains(identity)))
            {
                parts.Add([]);
                seen.Clear();
            }

            seen.Add(identity);
            parts[^1].Add(winner);
        }

        return parts;
    }

    private Expression RowsOf(List<Row> winners) => winners.Count == 0
        ? source.Query.Where(source.Item, Expression.Constant(false))
        : source.RowsWith([.. winners.Select(row => row.Cells)]);

    /// <summary>A second key to ask for, whose row is dropped again if there is one.</summary>
    private static object?[] Decoy(Row winner) => Array.ConvertAll(winner.Cells, cell => cell switch
    {
        string text => text + "-",
        ValueType => Activator.CreateInstance(cell.GetType()),
        _ => cell,
    });

    private RankedQuery Ranked(List<Row> winners, bool keysRepeat)
    {
        var padded = winners.Count == 0 ? [] : winners.Padded(atLeast: 8);
        var tests = padded.ConvertAll(winner => source.Is(winner.Cells));
        Expression Lookup(Func<int, Expression> valueAt, Expression otherwise) =>
            Enumerable.Range(0, tests.Count)
                .Reverse()
                .Aggregate(otherwise, (rest, i) => Expression.Condition(tests[i], valueAt(i), rest));

        var place = Lookup(i => Expression.Constant(i), Expression.Constant(-1));
        var needsDecoy = winners.Count == 1 && source.Schema.Database.MisreadsGroupOfOne;
        var rows = needsDecoy ? source.RowsWith([winners[0].Cells, Decoy(winners[0])]) : RowsOf(winners);
        if (needsDecoy || !source.Identity.IsUnique)
        {
            rows = rows.Where(source.Item, Expression.GreaterThanOrEqual(place, Expression.Constant(0)));
            rows = keysRepeat ? rows.Distinct() : rows;
        }

        var ownProperties = rowType.GetProperties()
            .Where(property => property.Name is not (nameof(Scored<>.Item) or nameof(Scored<>.Score)));
        var results = winners.ConvertAll(winner => winner.Result<T>(default!));
        var details = ownProperties.ToDictionary(
            property => property.Name,
            Expression (property) => Expression.Call(
                typeof(WinnerQuery<T>),
                nameof(At),
                [property.PropertyType],
                Trees.ArrayParameter(property.PropertyType, results.ConvertAll(property.GetValue)),
                place));
        var score =
            source.Schema.Database.ReadAsDouble(Lookup(i => Trees.Parameter(padded[i].Score), Trees.Parameter(0.0)));
        var row = Expression.Parameter(rowType, "row");
        SortKey[] order = winners.Count == 0
            ? []
            : [new(Trees.Replace(source.Item, Expression.Property(row, nameof(Scored<>.Item)), place))];
        return new(
            Scored(rows, score, details)
                .OrderBy(
                    row,
                    winners.Count == 0 ? source.TieBreakers(Expression.Property(row, nameof(Scored<>.Item))) : order),
            row,
            order,
            OrdersGroups: true);
    }

    private MethodCallExpression Scored(Expression rows, Expression score, Dictionary<string, Expression> details)
    {
        var constructor = rowType.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .MaxBy(candidate => candidate.GetParameters().Length)!;
        var others = constructor.GetParameters()[2..].Select(parameter =>
            details.GetValueOrDefault(parameter.Name!) ?? Expression.Constant(null, parameter.ParameterType));
        return rows.Select(
            source.Item, Projections.WithMembers(Expression.New(constructor, [source.Item, score, .. others])));
    }
}
