using System.Reflection;
using Diversify.Linq.Tests;
using Xunit.v3;

[assembly: OnlyChosenStores]

namespace Diversify.Linq.Tests;

/// <summary>Skips each case of a theory whose store is not chosen. A fact is skipped when it asks for such a database.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class OnlyChosenStoresAttribute : BeforeAfterTestAttribute
{
    public override void Before(MethodInfo methodUnderTest, IXunitTest test)
    {
        foreach (var store in test.TestMethodArguments.OfType<Store>())
        {
            ChosenStores.Require($"{store}");
        }
    }
}
