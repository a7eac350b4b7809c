namespace Playground.Queries;

/// <summary>Requests give a length of time in days.</summary>
internal static class Durations
{
    /// <summary>
    /// Five minutes is no exact number of days, so this rounds: to the second, or below a minute to the millisecond.
    /// </summary>
    public static TimeSpan OfDays(double days)
    {
        var seconds = days * TimeSpan.SecondsPerDay;
        var milliseconds = seconds < 60 ? Math.Round(seconds * 1000) : Math.Round(seconds) * 1000;
        return TimeSpan.FromMilliseconds((long)milliseconds);
    }

    /// <summary>The C# for a length of time, in the largest unit that divides it.</summary>
    public static string Code(TimeSpan span)
    {
        (string Name, long Ticks)[] units =
        [
            ("Days", TimeSpan.TicksPerDay), ("Hours", TimeSpan.TicksPerHour), ("Minutes", TimeSpan.TicksPerMinute),
            ("Seconds", TimeSpan.TicksPerSecond), ("Milliseconds", TimeSpan.TicksPerMillisecond), ("Ticks", 1),
        ];
        var unit = units.First(unit => span.Ticks % unit.Ticks == 0);
        return $"TimeSpan.From{unit.Name}({CSharp.Literal(span.Ticks / unit.Ticks)})";
    }
}
