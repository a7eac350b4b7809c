using System.Collections.Concurrent;

namespace Diversify.Linq.Testing;

/// <summary>
/// Removes the servers and files that a whole process shares. Test projects dispose it as an assembly fixture, because
/// the runner allows an exiting process only ten seconds; any other program cleans up as it exits.
/// </summary>
public sealed class Cleanup : IDisposable
{
    private static readonly ConcurrentStack<Action> Actions = new();

    static Cleanup() => AppDomain.CurrentDomain.ProcessExit += (_, _) => RunAll();

    public static void AtEnd(Action action) => Actions.Push(action);

    public void Dispose() => RunAll();

    private static void RunAll()
    {
        while (Actions.TryPop(out var action))
        {
            action();
        }
    }
}
