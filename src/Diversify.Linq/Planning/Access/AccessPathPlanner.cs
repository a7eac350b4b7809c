using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>Chooses how statements find one source's rows, from its size, its indexes, and a sample under its filters.</summary>
internal sealed partial class AccessPathPlanner
{
    private readonly QuerySource _source;
    private readonly Expression _query;
    private readonly TableColumns? _table;
    private readonly SourceFilters? _filters;
    private readonly List<Expression> _reads;
    private readonly bool _isBounded;
    private TableMemory? _memory;
    private TableFacts _facts = new();
    private SeekFinder? _finder;

    /// <summary>The share of the rows that pass those filters which the sample cannot answer.</summary>
    private double _shareOfUnknown = 1;

    private AccessPathPlanner(QuerySource source, Expression query, IEnumerable<Expression> reads)
    {
        (_source, _query, _reads) = (source, query, [.. reads]);
        _isBounded = Database.RunsInProcess || query.Chain().Any(call => call.IsLinq("Take", "Skip"));
        if (!_isBounded && SourceTable.Of(source) is { } table)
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
    public ColumnEvaluator? Sample { get; private set; }

    /// <summary>The rows of the sample that pass the filters.</summary>
    public RowMask Filtered => Masks.Passing(Filters);

    /// <summary>How many of the source's rows each of those stands for.</summary>
    public double Weight => Rows!.Value * _shareOfUnknown / Sample!.Count;

    /// <summary>Whether the sample answers every filter.</summary>
    public bool KnowsFilters => !_filters!.HasOtherSteps && Masks.Answers(Filters);

    /// <summary>Whether one statement for all rows is as good as any search, or may be.</summary>
    public bool IsReadAtOnce => _isBounded || IsSmall || (_facts.CanSample && Sample is null);

    public Costs Costs => Database.Costs;

    private Database Database => _source.Schema.Database;

    private SampleMasks Masks => _finder!.Masks;

    private IndexHints Hints => field ??= IndexHints.For(_filters!, Indexes);

    private IReadOnlyList<Clause> Filters => _filters?.All ?? [];

    /// <summary>The columns that the statements read besides the filters'.</summary>
    private HashSet<string> ColumnsRead => field ??= [.. _reads.SelectMany(_table!.In)];

    private bool ReadsWholeRows => _reads.Contains(_source.Item);

    /// <param name="source">The rows.</param>
    /// <param name="reads">What the statements compute from <see cref="QuerySource.Item"/>, or that item itself.</param>
    /// <param name="run">The run.</param>
    /// <param name="filter">A further test of the item.</param>
    public static async ValueTask<AccessPathPlanner> OpenAsync(
        QuerySource source, IEnumerable<Expression> reads, QueryRun run, Expression? filter = null)
    {
        var paths = new AccessPathPlanner(source, source.Query.Where(source.Item, filter), reads);
        if (paths._table is not null && paths.Database.Catalogue is not null && source.Schema.Context is { } context)
        {
            await paths.LearnAsync(context, run).ConfigureAwait(false);
        }

        return paths;
    }

    /// <summary>Whether an index starts with the column, or with columns that the filters fix and then it.</summary>
    public bool IsIndexed(IProperty property) => _table?.Table.NameOf(property) is not { } name
        ? _source.Schema.IsIndexed(property)
        : Indexes.Any(index => index.Columns.Contains(name) && index.Columns.TakeWhile(column => column != name).All(IsFixed));

    /// <summary>Whether the database will walk the column's index from its end, which no cut improves on.</summary>
    public bool SortsByIndex(IProperty property) => (_filters is null || Hints.SortsByIndex) && IsIndexed(property);

    /// <summary>Notes that the table has fewer of some rows than the sample does.</summary>
    public void MarkStale() => _memory?.MarkStale();

    private bool IsFixed(string column) => Filters.Any(clause => clause.IsEquality && clause.Column == column);

    private bool IsInEveryIndex(string column) => column == _table!.Table.Stored.IntegerKey && Database.IndexesHold(column, Indexes);
}
