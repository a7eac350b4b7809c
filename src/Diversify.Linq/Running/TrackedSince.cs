using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace Diversify.Linq.Running;

/// <summary>Notes the entities that queries start to track, so that a try which is given up can leave the context as it found it.</summary>
internal sealed class TrackedSince : IDisposable
{
    private readonly List<EntityEntry> _entries = [];
    private readonly ChangeTracker? _tracker;

    public TrackedSince(DbContext? context)
    {
        _tracker = context?.ChangeTracker;
        _tracker?.Tracked += Note;
    }

    public void Forget()
    {
        if (_entries.Count == 0)
        {
            return;
        }

        // Detaching would spread to dependents that were tracked before, and lose their changes.
        var timing = _tracker!.CascadeDeleteTiming;
        _tracker.CascadeDeleteTiming = CascadeTiming.Never;
        try
        {
            // EF takes an entity out of its neighbours' navigations only if it was an added one.
            _entries.ForEach(entry => entry.State = EntityState.Added);
            _entries.ForEach(entry => entry.State = EntityState.Detached);
            _entries.Clear();
        }
        finally
        {
            _tracker.CascadeDeleteTiming = timing;
        }
    }

    public void Dispose() => _tracker?.Tracked -= Note;

    private void Note(object? sender, EntityTrackedEventArgs tracked)
    {
        if (tracked.FromQuery)
        {
            _entries.Add(tracked.Entry);
        }
    }
}
