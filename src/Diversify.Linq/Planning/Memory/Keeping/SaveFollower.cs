using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>Follows this process's <c>SaveChanges</c>, and leaves other writes to the next load.</summary>
internal sealed class SaveFollower(MemoryIndex index, DbContext context, QueryRun run) : Follower(index, context, run)
{
    private static readonly IndexProblem Expired = new(
        SearchIndexState.Behind, "is older than its maxAge", "Call EnsureSearchIndexesAsync more often than at half that age.");

    private static readonly IndexProblem Unwatched = new(
        SearchIndexState.Blocked, "cannot hear of SaveChanges", "Call UseDiversify() in the context's options.");

    private static readonly ConditionalWeakTable<MemoryIndex, ILookup<string, Watch>> Watches = [];

    private Database Database => Database.Of(Context.Model);

    /// <summary>Has the next query read some rows again, since one of them was found to differ.</summary>
    public static void Doubt(MemoryStore store, IEnumerable<object?[]> keys)
    {
        var (root, names) = (store.Index.Root, store.Index.Root.FindPrimaryKey()!.Properties.Select(part => part.Name));
        store.Saves?.Add([.. keys.Select(key => new SavedRow(root.Name, [names.Zip(key).ToDictionary()], Modified: null))], () => true);
    }

    public override async ValueTask<(string? Scope, IndexProblem? Problem)> OpenAsync(bool isForQuery)
    {
        var scope = await Sql.RetriedAsync(() => Database.ScopeAsync(Sql, Index.Tables)).ConfigureAwait(false);
        return scope is null ? (null, Database.Indexes is null ? IndexProblem.MayHideRows : IndexProblem.RowLevelSecurity)
            : isForQuery ? (scope, null)
            : !IFunctionsExtension.IsIn(Context) ? (null, Unwatched)
            : await Database.FindViewAsync(Sql, Index.Tables).ConfigureAwait(false) is { } view
                ? (null, new(SearchIndexState.Blocked, $"reads the view {view}, whose rows may depend on who asks", "Map the entity to its table."))
            : (scope, null);
    }

    public override ValueTask<object> MarkAsync(MemoryStore store)
    {
        SaveWatcher.Watch(WatchesOf(Index).Select(watches => watches.Key));
        return new(store.Saves!.Last);
    }

    public override ValueTask<Changes> ChangesAsync(MemoryStore store, Snapshot snapshot, int limit)
    {
        var (mark, last) = ((SaveMark)snapshot.Mark, store.Saves!.Last);
        if (Stopwatch.GetElapsedTime(snapshot.Loaded) > Index.MaxAge || mark == last)
        {
            return new(Stopwatch.GetElapsedTime(snapshot.Loaded) > Index.MaxAge ? Changes.Unknown(Expired) : new([], mark));
        }

        var (watches, saved) = (WatchesOf(Index), new List<SavedRow>());
        while (mark != last)
        {
            saved.AddRange((mark = mark.Next!).Rows);
        }

        List<object?[]> keys = [.. saved.SelectMany(row => watches[row.Type].Where(watch => watch.Concerns(row)), (row, watch) => (row, watch))
            .GroupBy(each => each.watch, each => each.row)
            .SelectMany(rows => rows.Key.OwnersOf(rows, snapshot))
            .Distinct(SameCells.Instance)
            .Take(limit + 1)];
        return new(keys.Count > limit ? Changes.Unknown(Behind) : new(keys, last));
    }

    private static ILookup<string, Watch> WatchesOf(MemoryIndex index) => Watches.GetOrAdd(index, static index =>
        index.Row.Descendants.Prepend(index.Row).SelectMany(place => WatchesAt(place, index)).ToLookup(watch => watch.Type.GetRootType().Name));

    /// <summary>
    /// A saved row is found by its key where the index holds it. One that is new there, or has moved, is found by its foreign key,
    /// at the place before.
    /// </summary>
    private static IEnumerable<Watch> WatchesAt(IndexedPath place, MemoryIndex index)
    {
        if (place.Type is IEntityType entity && !entity.IsOwned())
        {
            var key = entity.FindPrimaryKey()!.Properties;
            var texts = index.Texts.SelectMany(text => text.Steps).SelectMany(step => (step.Filter?.Properties ?? []).Append(step.Member!.Name));
            yield return new(entity, key, place, key)
            {
                Read = place == index.Row ? null : [.. texts, .. place.Children.Select(child => child.Step!.Member!.Name),
                    .. entity.GetForeignKeys().SelectMany(foreign => foreign.Properties, (_, part) => part.Name)],
            };
        }

        if (place.Step?.Relations is [{ ToPrincipal: false } relation, ..])
        {
            // The key of what is owned starts with its owner's.
            var owner = place.Way.Prepend(index.Row).SkipLast(1).Last(step => step.Type is IEntityType type && !type.IsOwned());
            var referred = owner == place.Parent ? relation.From : ((IEntityType)owner.Type!).FindPrimaryKey()!.Properties;
            yield return new(relation.Target, [.. relation.To.Take(referred.Count)], owner, referred)
            {
                IsOnlyForMoves = place.Step.Relations.Length == 1 && !relation.Target.IsOwned(),
            };
        }
    }

    /// <summary>Says that the saved rows of a type concern the owners that have some of their values at one place.</summary>
    private sealed record Watch(IEntityType Type, IReadOnlyList<IProperty> Values, IndexedPath Place, IReadOnlyList<IProperty> Columns)
    {
        /// <summary>The properties whose change matters; null for all.</summary>
        public HashSet<string>? Read { get; init; }

        /// <summary>Whether another watch sees to the changes that leave its values as they were.</summary>
        public bool IsOnlyForMoves { get; init; }

        public bool Concerns(SavedRow row) => row.Modified is null
            || (IsOnlyForMoves ? Values.Any(value => row.Modified.Contains(value.Name)) : Read?.Overlaps(row.Modified) != false);

        public IEnumerable<object?[]> OwnersOf(IEnumerable<SavedRow> rows, Snapshot snapshot)
        {
            List<object?[]> values = [.. rows.SelectMany(row => row.Values)
                .Select(named => Values.Select(value => named.GetValueOrDefault(value.Name)).ToArray())
                .Where(parts => !parts.Contains(null))];
            return Place.Parent is null && Columns.SequenceEqual(snapshot.Index.Root.FindPrimaryKey()!.Properties)
                ? values
                : snapshot.Segments.SelectMany(
                    each => RowsWith(values, each), (each, row) => each.Segment.ValuesAt(row).Take(snapshot.Index.KeyCount).ToArray());
        }

        private List<int> RowsWith(List<object?[]> values, LiveSegment each)
        {
            var elements = Place.Group.Number < 0 ? null : each.Segment.Elements[Place.Group.Number];
            var found = Bits.All(Place.Group.In(each.Segment).Count);
            foreach (var (part, column) in Columns.Select(property => Place.Child(property)!.In(each.Segment)).Index())
            {
                column.Narrow([.. values.SelectMany(parts => column.CodesOf(column.Codec.StoredOf(parts[part]!))).Distinct()], found);
            }

            using var listed = Bits.Rows(found);
            return [.. listed.Span.ToArray().SelectMany(row => elements?.HoldersOf(row).ToArray() ?? [row], (_, row) => (int)row).Where(row => Bits.Has(each.Live, row))];
        }
    }
}
