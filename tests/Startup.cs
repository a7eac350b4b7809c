using Xunit.Sdk;
using Xunit.v3;

[assembly: TestPipelineStartup(typeof(Startup))]

namespace Diversify.Linq.Testing;

/// <summary>Compiled into every test project, so that a misspelt store stops the run with one error.</summary>
internal sealed class Startup : ITestPipelineStartup
{
    public ValueTask StartAsync(IMessageSink diagnosticMessageSink)
    {
        _ = ChosenStores.Current;
        return default;
    }

    public ValueTask StopAsync() => default;
}
