using System.Globalization;

namespace Diversify.Linq.Tests.Faceting;

/// <summary>A vocabulary of goods, and beside it each facet's meaning in plain C#.</summary>
internal sealed class NaiveFacets
{
    private readonly List<Family> _families = [];
    private readonly bool _ignoresCase;

    /// <param name="store">Where the rows live.</param>
    /// <param name="wanted">Chooses the facets by name.</param>
    public NaiveFacets(Store store, Func<string, bool> wanted)
    {
        _ignoresCase = store is not (Store.List or Store.InMemory);
        void Add(
            string name,
            Func<Vocabulary<Good>, Vocabulary<Good>> declare,
            Func<Good, IEnumerable<string?>> labels,
            params string[] always)
        {
            if (wanted(name))
            {
                Vocabulary = declare(Vocabulary);
                _families.Add(new(name, good => labels(good).OfType<string>(), always));
            }
        }

        Add("Brand", v => v.Category(g => g.Brand), g => [g.Brand]);
        Add("Finish", v => v.Category(g => g.Finish), g => [g.Finish.ToString()]);
        Add("Works.Stars", v => v.Category(g => g.Works.Stars), g => [Text(g.Works?.Stars)]);
        Add("Bay", v => v.Category(g => g.Bay), g => [g.Bay.Code]);
        Add("Due", v => v.Category(g => g.Due), g => [Text(g.Due, "yyyy-MM-dd")]);
        Add("Paid", v => v.Category(g => g.Cost, "Paid"), g => [Text(g.Cost, "0.##")]);
        Add("Asked", v => v.Category(g => g.Price, "Asked"), g => [Text(g.Price, "0.##")]);
        Add("Mass", v => v.Category(g => g.Weight, "Mass"), g => [Text(g.Weight)]);
        Add(
            "Price",
            v => v.Ranges(g => g.Price, [50, 100, 250, 1000]),
            g => [g.Price switch { < 50 => "..50", < 100 => "50..100", < 250 => "100..250", _ => "1000.." }],
            "..50", "50..100", "100..250", "250..1000", "1000..");
        Add(
            "Cost",
            v => v.Ranges(g => g.Cost, [0.07m, 9.995m]),
            g => [g.Cost switch { null => null, < 10 => "0.07..9.995", _ => "9.995.." }],
            "..0.07", "0.07..9.995", "9.995..");
        Add(
            "Weight",
            v => v.Ranges(g => g.Weight, [0, 2.5]),
            g => [g.Weight switch { < 0 => "..0", < 2.5 => "0..2.5", >= 2.5 => "2.5..", _ => null }],
            "..0", "0..2.5", "2.5..");
        Add(
            "Gauge",
            v => v.Ranges(g => g.Gauge, [0.1f, 0.7f]),
            g => [g.Gauge < 0.5 ? "0.1..0.7" : "0.7.."],
            "..0.1", "0.1..0.7", "0.7..");
        Add("Stock", v => v.Ranges(g => g.Stock, [1]), g => [g.Stock < 1 ? "..1" : "1.."], "..1", "1..");
        Add(
            "Added",
            v => v.Ranges(g => g.Added, [new DateTime(2024, 2, 29)]),
            g => [g.Added < Goods.FirstDay.AddDays(2) ? "..2024-02-29" : "2024-02-29.."],
            "..2024-02-29", "2024-02-29..");
        Add("Badge", v => v.Tags(g => g.Badges.Select(b => b.Text), "Badge"), g => g.Badges.Select(b => b.Text));
        if (store.QueriesListColumns())
        {
            Add("Aisle", v => v.Tags(g => g.Aisles, "Aisle"), g => g.Aisles.Select(aisle => Text(aisle)));
        }

        Add("top", v => v.Term("top", g => g.Works.Stars > 4), g => [g.Works?.Stars > 4 ? "top" : null], "top");
        Add(
            "cheap",
            v => v.Term("cheap", g => g.Cost.IsAtMost(5, 20), alpha: 0.5),
            g => [g.Cost <= 15 ? "cheap" : null],
            "cheap");
    }

    public Vocabulary<Good> Vocabulary { get; private set; } = Linq.Vocabulary.For<Good>();

    /// <summary>Every term that a row has or a facet declares.</summary>
    public string[] Terms(IEnumerable<Good> rows) =>
        [.. _families.SelectMany(family => rows.SelectMany(family.Labels).Union(family.Always).Select(family.Term))];

    public IEnumerable<string> TermsOf(Good row) =>
        _families.SelectMany(family => family.Labels(row).Distinct().Select(family.Term));

    public bool Passes(Good row, string[] ticked) => _families.TrueForAll(family => Passes(row, family, ticked));

    public void Check(FacetCounts actual, List<Good> rows, string[] ticked)
    {
        List<string> expected = [$"{rows.Count(row => Passes(row, ticked))} rows"];
        foreach (var family in _families)
        {
            var counts = rows.Where(row => _families.All(other => other == family || Passes(row, other, ticked)))
                .SelectMany(row => family.Labels(row).Select(label => Key(family, label)).Distinct())
                .CountBy(label => label)
                .ToDictionary();
            var ticks = family.Ticks(ticked).Distinct().Select(label => Key(family, label)).ToList();
            var values = family.Always.Union(counts.Keys).Union(ticks)
                .SelectMany(label => Enumerable.Repeat(label, Math.Max(1, ticks.Count(tick => tick == label))))
                .Select(label => $"{family.Name}|{label}|{counts.GetValueOrDefault(label)}|{ticks.Contains(label)}");
            expected.AddRange(family.Always.Length > 0 ? values : values.Order(StringComparer.Ordinal));
        }

        List<string> lines = [$"{actual.Total} rows"];
        foreach (var (family, (name, values)) in _families.Zip(actual.Facets))
        {
            var found = values.Select(value => $"{name}|{Key(family, value.Label)}|{value.Count}|{value.IsSelected}");
            lines.AddRange(family.Always.Length > 0 ? found : found.Order(StringComparer.Ordinal));
            Assert.All(values, value => Assert.Equal(value.IsSelected, ticked.Contains(value.Term)));
            Assert.All(values, value => Assert.Equal(Key(family, family.Term(value.Label)), Key(family, value.Term)));
            var falling = values.OrderByDescending(value => value.Count).ThenBy(v => v.Label, StringComparer.Ordinal);
            Assert.True(family.Always.Length > 0 || values.SequenceEqual(falling));
        }

        Assert.True(
            expected.SequenceEqual(lines),
            $"Ticked {string.Join(' ', ticked)}: expected {string.Join(' ', expected.Except(lines))}, "
            + $"but got {string.Join(' ', lines.Except(expected))}");
    }

    private static string? Text(IFormattable? value, string? format = null) =>
        value?.ToString(format, CultureInfo.InvariantCulture);

    private string Key(Family family, string label) =>
        _ignoresCase && family.Name == "Brand" ? label.ToUpperInvariant() : label;

    private bool Passes(Good row, Family family, string[] ticked) =>
        family.Ticks(ticked).Select(label => Key(family, label)).ToList() is var ticks
        && (ticks.Count == 0 || family.Labels(row).Any(label => ticks.Contains(Key(family, label))));

    private sealed record Family(string Name, Func<Good, IEnumerable<string>> Labels, string[] Always)
    {
        private string Prefix => Always.Contains(Name) ? "" : Name + "=";

        public string Term(string label) => Prefix + label;

        public IEnumerable<string> Ticks(string[] ticked) => ticked
            .Where(term => Prefix == "" ? term == Name : term.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(term => term[Prefix.Length..]);
    }
}
