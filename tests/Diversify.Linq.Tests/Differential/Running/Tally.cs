namespace Diversify.Linq.Tests.Differential;

/// <summary>The outcomes of a run on one store. Of each kind of failure it keeps the first example.</summary>
internal sealed class Tally(Store store)
{
    private readonly Dictionary<string, (int Count, string Example)> _failures = [];
    private int _agreed;
    private int _refused;
    private int _beyondEf;

    public int Failed => _failures.Values.Sum(kind => kind.Count);

    /// <summary>Whether enough cases gave an answer to compare. Refusals and failures of plain EF pass, but prove nothing.</summary>
    public bool ComparedEnough => _agreed > 0 && _agreed >= LeastShare * (_agreed + _refused + _beyondEf + Failed);

    public string Summary =>
        $"{store}: {_agreed} agreed, {_refused} refused as expected, {_beyondEf} fail in plain EF too, "
        + $"{Failed} failed.";

    public string Failures => string.Concat(_failures
        .OrderByDescending(kind => kind.Value.Count)
        .Select(kind => $"\n\n{kind.Value.Count} x {kind.Key}\n{kind.Value.Example}"));

    // Of 200 cases, a list answers all and each other store 97%. The margin is for the luck of a run of 30.
    private double LeastShare => store == Store.List ? 1 : 0.85;

    public void Add(int number, Case tried, Difference? difference)
    {
        if (difference is null)
        {
            _agreed++;
        }
        else if (difference.PlainEfFailsToo)
        {
            _beyondEf++;
        }
        else if (Refusals.Allow(store, tried.Traits, difference.Error))
        {
            _refused++;
        }
        else
        {
            var trace = Settings.OnlyCases is null ? "" : $"\n{difference.Error}";
            var example = $"  DIVERSIFY_SEED={Settings.Seed} DIVERSIFY_CASE={number} DIVERSIFY_STORES={store}\n"
                + $"  {tried.Text}\n  {difference}{trace}";
            var kind = difference.Error is null ? $"{difference.Kind} (source: {tried.Shape})" : difference.Kind;
            var (count, first) = _failures.GetValueOrDefault(kind, (0, example));
            _failures[kind] = (count + 1, first);
        }
    }
}
