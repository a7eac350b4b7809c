using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>What is known of one query's source as it starts: its size, its indexes, and what its filters leave.</summary>
internal sealed partial class Survey
{
    private const int RowsProbed = 1_024;
    private const int FewestFoundByProbe = 4;
    private const int StatementsWorthProbing = 20;

    private readonly QuerySource _source;
    private readonly Expression _query;
    private readonly TableColumns? _table;
    private readonly SourceFilters? _filters;
    private readonly List<Expression> _reads;
    private TableMemory? _memory;
    private TableFacts _facts = new();
    private SeekFinder? _finder;

    private Survey(QuerySource source, Expression query, IEnumerable<Expression> reads)
    {
        (_source, _query, _reads) = (source, query, [.. reads]);
        IsBounded = source.Schema.Database.RunsInProcess || query.Chain().Any(call => call.IsLinq("Take", "Skip"));
        if (!IsBounded && SourceTable.Of(source) is { } table)
        {
            _table = new(table, source.Schema);
            _filters = new(source, query, _table);
        }
    }

    /// <summary>About how many rows the table has.</summary>
    public double? Rows => _facts.Rows;

    public bool IsSmall => _facts.IsSmall;

    public IReadOnlyList<StoredIndex> Indexes => field ??= _table?.Table is not { } table ? []
        : _facts.Indexes is not { } found ? table.ModelIndexes
        : [.. found, .. table.KeyIndexes.Where(key => !found.Any(index => index.Columns.SequenceEqual(key.Columns)))];

    /// <summary>Null if there is none, or if it says nothing of the rows that the filters leave.</summary>
    public SampleReader? Sample { get; private set; }

    /// <summary>The rows of the sample that pass the filters.</summary>
    public RowMask Filtered => field ??= _finder!.Passing(Filters);

    /// <summary>How many of the source's rows each of those stands for.</summary>
    public double Weight => Rows!.Value * ShareOfUnknown / Sample!.Count;

    /// <summary>Whether the sample answers every filter.</summary>
    public bool KnowsFilters => !_filters!.HasOtherSteps && Filters.All(clause => clause.RowsIn(Sample!) is not null);

    /// <summary>Whether one statement for all rows is as good as any search, or may be.</summary>
    public bool IsReadAtOnce => IsBounded || IsSmall || (_facts.CanSample && Sample is null);

    public Costs Costs => Database.Costs;

    private bool IsBounded { get; }

    private double ShareOfUnknown { get; set; } = 1;

    private Database Database => _source.Schema.Database;

    private IReadOnlyList<Clause> Filters =>
        field ??= _filters is null ? [] : [.. _filters.Global, .. _filters.Written];

    /// <summary>The columns that the statements read besides the filters'.</summary>
    private HashSet<string> ColumnsRead => field ??= [.. _reads.SelectMany(_table!.In)];

    /// <summary>Whether a subquery for keys reads only an index. EF adds the model's filters to every subquery.</summary>
    private bool CanSieve => !Database.NeedsSteering || (_source.Identity.IsInteger && _filters!.Global.Count == 0
        && _table!.Table is { Entity.BaseType: null, Stored.IntegerKey: { } key } && IsInEveryIndex(key)
        && !_filters.HasOtherSteps && _source.Query.Chain().All(call => !call.IsLinq("Select", "OfType")));

    private bool ReadsWholeRows => _reads.Contains(_source.Item);

    /// <param name="source">The rows.</param>
    /// <param name="reads">What the statements compute from <see cref="QuerySource.Item"/>, or that item itself.</param>
    /// <param name="run">The run.</param>
    /// <param name="filter">A further test of the item.</param>
    /// <param name="shortcut">Gives what a hand-written query would filter or sort by, which an index may make very cheap.</param>
    public static async ValueTask<Survey> TakeAsync(
        QuerySource source, IEnumerable<Expression> reads, QueryRun run, Expression? filter = null,
        Func<IEnumerable<Expression>>? shortcut = null)
    {
        var survey = new Survey(source, source.Query.Where(source.Item, filter), reads);
        if (survey._table is not null && survey.Database.Catalogue is not null && source.Schema.Context is { } context)
        {
            await survey.LearnAsync(context, run, shortcut).ConfigureAwait(false);
        }

        return survey;
    }

    /// <summary>Whether the source's table was small when it was last looked at. It asks nothing.</summary>
    public static bool WasSmall(QuerySource source) =>
        SourceTable.Of(source) is { } table && source.Schema is { Database.Catalogue: not null, Context: { } context }
        && StatisticsStore.For(context, table.Stored, source.Schema.Database).Facts.IsSmall;

    /// <summary>Whether an index starts with the column, or with columns that the filters fix and then it.</summary>
    public bool IsIndexed(IProperty property) => _table?.Table.NameOf(property) is not { } name
        ? _source.Schema.IsIndexed(property)
        : Indexes.Any(
            index => index.Columns.Contains(name) && index.Columns.TakeWhile(column => column != name).All(IsFixed));

    /// <summary>Notes that the table has fewer of some rows than the sample does.</summary>
    public void Doubt() => _memory?.Doubt();

    private bool LeadsIndex(string column) => Indexes.Any(index => index.Columns[0] == column);

    private bool IsFixed(string column) => Filters.Any(clause => clause.IsEquality && clause.Column == column);

    private async ValueTask LearnAsync(DbContext context, QueryRun run, Func<IEnumerable<Expression>>? shortcut)
    {
        _memory = StatisticsStore.For(context, _table!.Table.Stored, Database);
        await _memory.CheckAsync(context, run).ConfigureAwait(false);
        _facts = _memory.Facts;
        if (IsSmall)
        {
            return;
        }

        Adopt(_facts);
        var wanted = Filters.SelectMany(clause => clause.Columns).Concat(ColumnsRead).Distinct();
        if (_memory.WantsSample(wanted) && _table.Table.ToSample(wanted, _facts).ToList() is [_, ..] columns)
        {
            var mayBeCheap = Sample is null && (shortcut?.Invoke() ?? []).SelectMany(_table.In).Any(LeadsIndex);
            var plainCost = run.IsExplaining ? double.PositiveInfinity : mayBeCheap ? null : PlainCost();
            await _memory.DrawAsync(context, run, columns, plainCost).ConfigureAwait(false);
            Adopt(_memory.Facts);
        }

        if (Sample is not null && _table.Table.Entity.FindPrimaryKey() is not null && HasUnknownFilter()
            && Rows * Costs.Score > StatementsWorthProbing * Costs.Statement)
        {
            await ProbeAsync(run).ConfigureAwait(false);
        }
    }

    private void Adopt(TableFacts facts)
    {
        _facts = facts;
        Sample = facts.Sample is { } sample ? new(sample, _table!) : null;
        HashSet<string>? read = ReadsWholeRows ? null : [.. ColumnsRead.Where(column => !IsInEveryIndex(column))];
        _finder = Sample is null ? null : new(Sample, facts.Rows!.Value, Costs, CanSieve, read);
    }

    private bool IsInEveryIndex(string column) => Database.IndexesHoldKey && column == _table!.Table.Stored.IntegerKey
        && !(
            Database.NeedsSteering
                && _facts.Indexes?.Any(index => index.Columns is [var only] && only == column) == true);

    private bool HasUnknownFilter() =>
        _filters!.HasOtherSteps || _filters.Written.Any(clause => clause.RowsIn(Sample!) is null);

    /// <summary>What scoring every filtered row takes; null if an index may make that very little.</summary>
    private double? PlainCost()
    {
        var unknown = Filters.Where(clause => Sample is null || clause.RowsIn(Sample) is null);
        if (_filters!.HasOtherSteps
            || unknown.Any(
                clause => clause.ReadsOtherRows || clause.Columns.Any(LeadsIndex)))
        {
            return null;
        }

        return Sample is not null ? PathFor(cut: null, Costs.Score).Cost
            : Rows * (Costs.Visit + (Filters.Count == 0 ? Costs.Score : 0));
    }

    /// <summary>Tries the filters that the sample cannot answer on the table's first rows.</summary>
    private async ValueTask ProbeAsync(QueryRun run)
    {
        var (root, key) = (_query.Root(), _table!.Table.Entity.FindPrimaryKey()!.Properties);
        var row = root.Row();
        var order = key.Select(part => new SortKey(Schema.Property(row, part)));
        var rows = _filters!.Rewritten(
            clause => clause.RowsIn(Sample!) is null ? clause.Test : null, root.OrderBy(row, order).Take(RowsProbed));
        var found = await run.ExecuteAsync<int>(rows.Call("Count"), "try the filter on a few rows")
            .ConfigureAwait(false);

        // So rare a filter is likely to have an index of its own, which the database knows and the sample does not.
        (ShareOfUnknown, Sample) = (0.5 * found / RowsProbed, found < FewestFoundByProbe ? null : Sample);
    }
}
