using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Planning;

/// <summary>Tells the memory indexes that have a <c>maxAge</c> which rows this process saves. Until one is loaded, it does nothing.</summary>
internal sealed class SaveWatcher : SaveChangesInterceptor
{
    private static readonly ConditionalWeakTable<DbContext, Save> Saves = [];
    private static ImmutableHashSet<string> _watched = [];

    public static void Watch(IEnumerable<string> types) => ImmutableInterlocked.Update(ref _watched, watched => watched.Union(types));

    public override InterceptionResult<int> SavingChanges(DbContextEventData eventData, InterceptionResult<int> result)
    {
        if (!_watched.IsEmpty && eventData.Context is { } context && context.Database.IsRelational()
            && _watched.Any(type => context.Model.FindEntityType(type) is not null))
        {
            Saves.GetOrAdd(context, static context => new(context)).Begin();
        }

        return result;
    }

    public override ValueTask<InterceptionResult<int>> SavingChangesAsync(
        DbContextEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default) =>
        new(SavingChanges(eventData, result));

    public override int SavedChanges(SaveChangesCompletedEventData eventData, int result)
    {
        End(eventData);
        return result;
    }

    public override ValueTask<int> SavedChangesAsync(SaveChangesCompletedEventData eventData, int result, CancellationToken cancellationToken = default) =>
        new(SavedChanges(eventData, result));

    // Without a transaction, some of the rows may be written all the same.
    public override void SaveChangesFailed(DbContextErrorEventData eventData) => End(eventData);

    public override Task SaveChangesFailedAsync(DbContextErrorEventData eventData, CancellationToken cancellationToken = default) =>
        Task.FromResult(End(eventData));

    private static bool End(DbContextEventData eventData) =>
        !_watched.IsEmpty && eventData.Context is { } context && Saves.TryGetValue(context, out var save) && save.End();

    private sealed class Save(DbContext context)
    {
        private readonly Dictionary<object, (EntityEntry Entry, Dictionary<string, object?> Before, string[]? Modified)> _entries =
            new(ReferenceEqualityComparer.Instance);

        public void Begin()
        {
            foreach (var entry in context.ChangeTracker.Entries().Where(entry => entry.State != EntityState.Unchanged))
            {
                Note(entry);
            }

            // A later interceptor may change more, as one for soft deletes does.
            context.ChangeTracker.StateChanged -= OnStateChanged;
            context.ChangeTracker.StateChanged += OnStateChanged;
        }

        public bool End()
        {
            context.ChangeTracker.StateChanged -= OnStateChanged;
            List<SavedRow> rows = [.. _entries.Values.Select(each => new SavedRow(
                each.Entry.Metadata.GetRootType().Name, [KeysOf(each.Entry, value => value.CurrentValue), each.Before], each.Modified))];
            _entries.Clear();
            foreach (var store in rows is [] ? [] : MemoryStore.On(context))
            {
                store.Saves?.Add(rows, TestOfEnd());
            }

            return true;
        }

        private static Dictionary<string, object?> KeysOf(EntityEntry entry, Func<PropertyEntry, object?> read) => entry.Metadata.GetProperties()
            .Where(property => property.IsKey() || property.IsForeignKey())
            .ToDictionary(property => property.Name, property => read(entry.Property(property)));

        private void OnStateChanged(object? sender, EntityStateChangedEventArgs change)
        {
            if (!_entries.ContainsKey(change.Entry.Entity) || change.NewState != EntityState.Unchanged)
            {
                Note(change.Entry, isLate: true);
            }
        }

        private void Note(EntityEntry entry, bool isLate = false)
        {
            if (_watched.Contains(entry.Metadata.GetRootType().Name))
            {
                var isKnown = !isLate && entry.State == EntityState.Modified && !entry.Metadata.GetComplexProperties().Any();
                _entries[entry.Entity] = (
                    entry,
                    _entries.GetValueOrDefault(entry.Entity).Before ?? KeysOf(entry, value => value.OriginalValue),
                    isKnown ? [.. entry.Properties.Where(value => value.IsModified).Select(value => value.Metadata.Name)] : null);
            }
        }

        /// <summary>EF forgets a transaction as it ends, or as its context does.</summary>
        private Func<bool> TestOfEnd()
        {
            if ((context.Database.GetEnlistedTransaction() ?? Transaction.Current) is { } ambient)
            {
                var hasEnded = false;
                ambient.TransactionCompleted += (_, _) => Volatile.Write(ref hasEnded, true);
                return () => Volatile.Read(ref hasEnded);
            }

            var connection = context.GetService<IRelationalConnection>();
            var transaction = connection.CurrentTransaction;
            return () => transaction is null || connection.CurrentTransaction != transaction;
        }
    }
}
