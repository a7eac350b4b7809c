using Diversify.Linq.Similarities;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Examples;

/// <summary>
/// <c>ByExample</c> or <c>Nearest</c>: the database narrows the rows to boxes and streams their cells, and they are
/// scored here.
/// </summary>
internal sealed class ExampleRanker<T> : LevelRanker
{
    private readonly QuerySource _source;
    private readonly List<Expression> _filters;
    private readonly RowsInHand _examples;
    private readonly TieOrder _ties;
    private readonly ExampleScorer<T> _scorer;
    private readonly CandidateStream? _generatedStream;

    // How many of the layout's first cells a score needs.
    private readonly int _cells;
    private object?[] _current = [];
    private ExampleSearch<T>? _search;

    public ExampleRanker(RowLayout layout, QueryShape shape)
        : base(layout)
    {
        (_source, Set) = (layout.Source, ExampleOperators.SetOf<T>(shape.Ranking!));
        _examples = new RowsInHand(Set.Traits, Set.Examples.Concat(Set.CounterExamples).Cast<object>(), layout);
        var readers = Array.ConvertAll(Set.Traits.Selectors, layout.Reader);
        _cells = layout.Count;
        var read = _examples.Traits == Set.Traits ? Set : Set with { Similarity = new Similarity<T>(_examples.Traits) };
        _scorer = new ExampleScorer<T>(read, selector => readers[selector](_current));
        if (!layout.HoldsItems && !layout.HasIncludes && Set.Similarity.Scorer?.ColumnScorer is { } generated)
        {
            var stream = typeof(ColumnStream<,>).MakeGenericType(typeof(T), generated.ColumnsType);
            _generatedStream = (CandidateStream)Activator.CreateInstance(stream, layout, Set, _scorer, generated)!;
        }

        (_filters, _ties) = (ItemFilters.Leading(shape.Steps, _source), new(_source, shape.TieBreakers));
    }

    public ExampleSet<T> Set { get; }

    public BoxFilter Boxes => field ??= new(_examples.Traits, [.. Set.Examples.Cast<object>()], Set.Scoring, _source);

    /// <summary>Whether ties can be ordered here, so that rows from different statements can be merged.</summary>
    public bool KeyIsPosition => _ties.KeyIsPosition;

    public bool TiesFollowKey => _ties.FollowsKey;

    public ExampleScorer<T> Scorer => _scorer;

    public override TieOrder Ties => _ties;

    public override int StepsApplied => _filters.Count;

    public override double Lowest => Threshold.LowestScore(Set.Alpha);

    public override IReadOnlyList<IProperty> WantedIndex =>
        _search?.Path is { } path ? _search.Paths.IndexFor(path, Boxes.Narrowing) : [];

    private CandidateStream Stream => field ??= _source.IsList ? new ListStream<T>(ScoreOf)
        : _examples.HasStoredValues || _generatedStream is null ? new CellStream(Layout, ScoreOf)
        : _generatedStream;

    /// <summary>Reads what the examples lack, which goes before any use of <see cref="Boxes"/>, and the table's facts.</summary>
    public async ValueTask<ExampleSearch<T>> SearchAsync(QueryRun run, Expression? test = null)
    {
        await _examples.FetchAsync(run).ConfigureAwait(false);
        var filter = Trees.AllPresent([.. _filters, test]);
        var paths = await AccessPathPlanner.OpenAsync(_source, Layout.Cells, run, filter).ConfigureAwait(false);
        var search = new ExampleSearch<T>(this, paths, run);
        _search = test is null ? search : _search;
        return search;
    }

    public SampledLikeness<T>? Estimate(AccessPathPlanner paths) => SampledLikeness<T>.For(
        paths, _source, _scorer, _examples.Traits, [.. Set.Examples.Concat(Set.CounterExamples).Cast<object>()]);

    public override async ValueTask<IRowReader> OpenAsync(QueryRun run, Expression? test) =>
        await SearchAsync(run, test).ConfigureAwait(false);

    public override async ValueTask<MemoryRanking?> InMemoryAsync(MemoryView view)
    {
        await _examples.FetchAsync(view.Run).ConfigureAwait(false);
        List<object> references = [.. Set.Examples.Concat(Set.CounterExamples).Cast<object>()];
        var likeness = await view.CompileAsync(compiler => Likeness.Of(compiler, _examples.Traits, references, Set.Examples.Length, Layout.Cells.Take(_cells), _source))
            .ConfigureAwait(false);
        return likeness is not null && await view.WhereAsync(view.Rows, Trees.AllPresent(_filters)).ConfigureAwait(false) is { } rows
            ? new LikenessRanking<T>(this, view, rows, likeness)
            : null;
    }

    public override async ValueTask<long> CountAsync(QueryRun run)
    {
        var paths = (await SearchAsync(run).ConfigureAwait(false)).Paths;
        var box = paths.PathFor(Boxes.At(Lowest), paths.Costs.Score);
        if (Set is { Examples.Length: 1, CounterExamples: [], Traits.Traits: [PlaceTrait place] }
            && _source.Schema.Database.ComputesAsDotNet
            && Boxes.Columns is [{ Quantity.IsExactInSql: true }, { Quantity.IsExactInSql: true }]
            && await PlaceCount.TryAsync(paths, box, _source.Item, Boxes.Columns, place.ToleranceKm * (1 - Lowest), run)
            .ConfigureAwait(false) is { } counted)
        {
            return counted;
        }

        var (count, lowest) = (0L, Lowest);
        await Stream.ReadAsync(Stream.Project(box.Rows), "count the rows", run, score => count += score >= lowest ? 1 : 0)
            .ConfigureAwait(false);
        return count;
    }

    /// <summary>Reads a path's rows, or just the first so many, and offers each to the goals. Returns how many it read.</summary>
    public async ValueTask<long> OfferAsync(List<ExampleGoal> goals, AccessPath path, QueryRun run, int? first = null)
    {
        // A cut lets through rows that are all but perfect, so a few more than are wanted must do, or it reads on.
        var limit = first ?? (path.StopsEarly ? Page.Saturated((2L * goals[0].Wanted) + 16) : null);
        var count =
            await OfferAsync(goals, path, limit, first is null ? "read the candidates" : "sample the candidates", run)
            .ConfigureAwait(false);
        if (first is null && count == limit && goals[0].ScoreOf(goals[0].Wanted) is not >= 1)
        {
            goals[0].Restart();
            return await OfferAsync(goals, path, limit: null, "read the candidates", run).ConfigureAwait(false);
        }

        return count;
    }

    public override Expression Retrieval() =>
        Statement(Filtered(_source.Query).Where(_source.Item, Boxes.At(Lowest)), limit: null);

    public override Expression Reload(Expression rows, RowLayout layout) => base.Reload(Filtered(rows), layout);

    public override Row? Reread(object?[] cells, Row winner) =>
        ScoreOf(cells) is var score && score >= Lowest ? new Row(cells, score, winner.Position) : null;

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => row =>
    {
        ScoreOf(row.Cells);
        return [.. _scorer
            .Parts()
            .Select((value, attribute) => new ScorePart(Set.Traits.Traits[attribute].Name, value))];
    };

    private async ValueTask<long> OfferAsync(
        List<ExampleGoal> goals, AccessPath path, int? limit, string purpose, QueryRun run)
    {
        var count = 0L;
        await Stream.ReadAsync(Statement(path.Rows, limit), new(purpose, path, limit ?? Page.All), run, score =>
        {
            Row? row = null;
            foreach (var goal in goals)
            {
                if (score >= goal.Floor && goal.Best.Wants(score)
                    && (goal.Required is not var (example, eta) || Threshold.Reaches(_scorer.SimilarityTo(example), eta)))
                {
                    goal.Best.Add(row ??= CurrentRow(score, count));
                }
            }

            count++;
        }).ConfigureAwait(false);
        return count;
    }

    private Expression Statement(Expression rows, int? limit)
    {
        rows = rows.OrderBy(_source.Item, KeyIsPosition && limit is null ? [] : _ties.Keys);
        return Stream.Project(limit is { } size ? rows.Take(size) : rows);
    }

    private Expression Filtered(Expression rows) =>
        _filters.Aggregate(rows, (query, test) => query.Where(_source.Item, test));

    public double ScoreOf(object?[] cells)
    {
        _current = cells;
        return !Layout.HoldsItems ? _scorer.ScoreCurrent()
            : cells[0] is null ? 0
            : Layout.Count == 1 && Set.Similarity.Scorer is { } generated ? _scorer.Score((T)cells[0]!, generated)
            : _scorer.ScoreCurrent();
    }

    private Row CurrentRow(double score, long arrival)
    {
        var cells = Stream.CurrentCells();
        return new Row(cells, score, _ties.PositionOf(cells, arrival));
    }
}
