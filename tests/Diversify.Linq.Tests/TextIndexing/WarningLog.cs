using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Diversify.Linq.Tests.TextIndexing;

/// <summary>Keeps the library's warnings.</summary>
internal sealed class WarningLog(List<string> warnings) : ILoggerFactory, ILogger
{
    public ILogger CreateLogger(string categoryName) => categoryName == "Diversify.Linq" ? this : NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel == LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter) => warnings.Add(formatter(state, exception));

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() => warnings.Clear();
}
