using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>One query's view of a memory index: a snapshot with every write that it is to see, and the rows that its source has.</summary>
internal sealed class MemoryView
{
    private static readonly IndexProblem Inexact = IndexCompiler.Unsure("an overflow, a division by 0 or a missing operand in this query");

    private readonly MemoryStore _store;
    private readonly GlobalFilters _filters;
    private readonly TextEquality _equality;
    private readonly HashSet<IndexedPath> _checked = [];

    // The rows before the filters that read related rows which a global filter may hide.
    private RowSet _unguarded;

    private MemoryView(MemoryStore store, Snapshot snapshot, QuerySource source, QueryRun run)
    {
        (_store, Snapshot, Source, Run) = (store, snapshot, source, run);
        (_filters, _equality) = (new(source), new(snapshot, source.Schema.Context!, run));
        Rows = _unguarded = RowSet.All(snapshot);
    }

    public Snapshot Snapshot { get; }

    public QuerySource Source { get; }

    public QueryRun Run { get; }

    /// <summary>Those that pass the source's filters, global ones too.</summary>
    public RowSet Rows { get; private set; }

    /// <summary>Null if the source has no memory index, or that cannot serve it. The run then has the advice.</summary>
    public static async ValueTask<MemoryView?> OpenAsync(QuerySource source, QueryRun run)
    {
        if (MemoryIndex.For(source) is not { } index || source.Schema.Context is not { } context)
        {
            return null;
        }

        var problem = Follower.HasTransaction(context) ? Follower.InTransaction : null;
        if (problem is null)
        {
            var follower = Follower.For(index, context, run);
            (var scope, problem) = await follower.OpenAsync(isForQuery: true).ConfigureAwait(false);
            if ((scope is null ? null : MemoryStore.Find(index, context, scope, creates: false)) is { } store)
            {
                (var snapshot, problem) = await follower.CatchUpAsync(store, isForQuery: true).ConfigureAwait(false);
                if (snapshot is not null)
                {
                    var view = new MemoryView(store, snapshot, source, run);
                    return await view.TryAsync(async () => await view.FilterAsync().ConfigureAwait(false) ? view : null).ConfigureAwait(false);
                }
            }
        }

        // The others last as long as the code does, or end by themselves.
        run.MemoryAdvice = index.Describe(problem ??= MemoryStore.NotLoaded);
        if (problem.State is SearchIndexState.Stale or SearchIndexState.Behind or SearchIndexState.Missing)
        {
            IndexWarnings.MemoryNotUsed(context, run.MemoryAdvice);
        }

        return null;
    }

    /// <summary>For kernels that may as well be missing, such as cuts of a score that has been compiled.</summary>
    public TKernel? TryCompile<TKernel>(Func<IndexCompiler, TKernel?> compile)
        where TKernel : class
    {
        var equality = new TextEquality(Snapshot, Source.Schema.Context!, Run);
        var compiler = new IndexCompiler(Snapshot, Source.Schema, equality);
        return compile(compiler) is { } kernel && !equality.HasQuestions && Guarded(compiler).All(_checked.Contains) ? kernel : null;
    }

    /// <summary>Null if the index cannot be exact. The run then has the advice.</summary>
    public async ValueTask<TKernel?> CompileAsync<TKernel>(Func<IndexCompiler, TKernel?> compile)
        where TKernel : class
    {
        var (kernel, compiler) = await SettledAsync(compile).ConfigureAwait(false);
        return kernel is not null && await HidesNothingAsync(compiler).ConfigureAwait(false) ? kernel : null;
    }

    /// <summary>Those of some rows that pass a test, and all for none.</summary>
    public async ValueTask<RowSet?> WhereAsync(RowSet rows, Expression? test) =>
        test is null ? rows : await CompileAsync(compiler => compiler.TestOf(test)).ConfigureAwait(false) is { } kernel ? rows.Where(kernel) : null;

    /// <summary>Does some work with kernels; null if they meet values for which they cannot be exact.</summary>
    public async ValueTask<TResult?> TryAsync<TResult>(Func<ValueTask<TResult?>> work)
    {
        try
        {
            return await work().ConfigureAwait(false);
        }
        catch (InexactException)
        {
            Decline(Inexact);
            return default;
        }
    }

    public void Decline(IndexProblem problem) => Run.MemoryAdvice = Snapshot.Index.Describe(problem);

    /// <inheritdoc cref="SaveFollower.Doubt"/>
    public void Doubt(IEnumerable<object?[]> keys) => SaveFollower.Doubt(_store, keys);

    /// <summary>The related rows on the way to what was read that a global filter may hide.</summary>
    private IEnumerable<IndexedPath> Guarded(IndexCompiler compiler) => compiler.Read.SelectMany(path => path.Way).Distinct()
        .Where(place => place.Step!.Relations.Any(relation => _filters.Of(relation.Target).Count > 0));

    private async ValueTask<(TKernel? Kernel, IndexCompiler Compiler)> SettledAsync<TKernel>(Func<IndexCompiler, TKernel?> compile)
        where TKernel : class
    {
        var compiler = new IndexCompiler(Snapshot, Source.Schema, _equality);
        var kernel = compile(compiler);
        if (_equality.HasQuestions)
        {
            compiler = new(Snapshot, Source.Schema, _equality);
            kernel = await _equality.AskAsync().ConfigureAwait(false) ? compile(compiler) : null;
            compiler.Obstacle ??= kernel is null && compiler.Declined is null ? IndexCompiler.Unsure("the collation of a column") : null;
        }

        if (kernel is null)
        {
            Decline(compiler.Problem);
        }

        return (kernel, compiler);
    }

    private async ValueTask<bool> FilterAsync()
    {
        var root = Snapshot.Index.Root;
        var tests = _filters.Of(root).Concat(Source.Query.Chain().Where(call => call.IsLinq("Where")).Select(call => call.PlainLambda()!).Reverse());
        var guarded = new List<(TestKernel Kernel, IndexCompiler Compiler)>();
        Rows = Source.EntityType == root ? Rows : Rows.Where(new IndexCompiler(Snapshot, Source.Schema, _equality).IsOfType(Source.Item.Type));
        foreach (var test in tests.Select(filter => filter.Body))
        {
            var (kernel, compiler) = await SettledAsync(compiler => compiler.TestOf(test)).ConfigureAwait(false);
            if (kernel is null)
            {
                return false;
            }

            guarded.AddRange(Guarded(compiler).Any() ? [(kernel, compiler)] : []);
            Rows = Guarded(compiler).Any() ? Rows : Rows.Where(kernel);
        }

        _unguarded = Rows;
        foreach (var (kernel, compiler) in guarded)
        {
            if (!await HidesNothingAsync(compiler).ConfigureAwait(false))
            {
                return false;
            }

            Rows = Rows.Where(kernel);
        }

        return true;
    }

    /// <summary>
    /// EF drops a row whose required reference is hidden, in just the statements that read it. So the index serves only where
    /// the source's rows reach none that is hidden, as a tenant's rows do not.
    /// </summary>
    private async ValueTask<bool> HidesNothingAsync(IndexCompiler compiler)
    {
        foreach (var place in Guarded(compiler).Where(_checked.Add).ToList())
        {
            var filters = _filters.Of((IEntityType)place.Type!);
            var isJoinFiltered = place.Step!.Relations is [var join, _] && _filters.Of(join.Target).Count > 0;
            var hides = isJoinFiltered ? null : await CompileAsync(inner => inner.Hides(place, filters)).ConfigureAwait(false);
            if (hides is null || _unguarded.Where(hides).Count > 0)
            {
                _checked.Remove(place);
                Decline(IndexCompiler.Unsure($"{place}, since a global filter {(hides is null ? "may hide" : "hides")} some of its rows"));
                return false;
            }
        }

        return true;
    }
}
