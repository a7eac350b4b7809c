using System.Globalization;
using Diversify.Linq.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

var suites = typeof(ISuite).Assembly.GetTypes()
    .Where(type => type is { IsAbstract: false } && type.IsAssignableTo(typeof(ISuite)))
    .Select(type => (ISuite)Activator.CreateInstance(type)!)
    .OrderBy(suite => suite.Name)
    .ToList();
var names = args.Where(argument => argument != "--quick").ToList();
if (names.Except(suites.Select(suite => suite.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"'{unknown}' is not a suite. Usage: [--quick] [{string.Join(" | ", suites.Select(suite => suite.Name))}]...");
    return 2;
}

foreach (var suite in suites.Where(suite => names.Count == 0 || names.Contains(suite.Name)))
{
    Console.WriteLine($"\n## {suite.Name}\n");
    try
    {
        await suite.RunAsync(quick: args.Contains("--quick"));
    }
    catch (InvalidOperationException error) when (Prerequisite.ReasonToSkip(error) is { } reason)
    {
        Console.WriteLine($"Skipped. {reason}");
    }
}

return 0;
