using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>What is known of one query's source as it starts: its size, its indexes, and what its filters leave.</summary>
internal sealed partial class Survey
{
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
        && _filters.KeepsRootRows);

    private bool ReadsWholeRows => _reads.Contains(_source.Item);

    /// <param name="source">The rows.</param>
    /// <param name="reads">What the statements compute from <see cref="QuerySource.Item"/>, or that item itself.</param>
    /// <param name="run">The run.</param>
    /// <param name="filter">A further test of the item.</param>
    /// <param name="byHand">What the query would use if it were written by hand.</param>
    public static async ValueTask<Survey> TakeAsync(
        QuerySource source, IEnumerable<Expression> reads, QueryRun run, Expression? filter = null,
        HandWrittenQuery byHand = default)
    {
        var survey = new Survey(source, source.Query.Where(source.Item, filter), reads);
        if (survey._table is not null && survey.Database.Catalogue is not null && source.Schema.Context is { } context)
        {
            await survey.LearnAsync(context, run, byHand).ConfigureAwait(false);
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

    private bool IsInEveryIndex(string column)
    {
        var hasOwnIndex = _facts.Indexes?.Any(index => index.Columns is [var only] && only == column) == true;
        return Database.IndexesHoldKey && column == _table!.Table.Stored.IntegerKey
            && !(Database.NeedsSteering && hasOwnIndex);
    }
}
