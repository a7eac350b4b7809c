using Diversify.Linq.Annotated;

namespace Diversify.Linq.Roslyn.Tests;

/// <summary>Generated code against the same definitions written by hand, on seeded random rows.</summary>
public class AgreementTests
{
    private readonly Random _random = new(3);

    [Fact]
    public void Scalars_agree_with_the_builder_to_the_last_bit() => AssertAgree(
        SpecimenSimilarity.Default,
        Similarity.For<Specimen>()
            .Number(s => s.Count, 7, weight: 0.1).Number(s => s.Serial, 0).Number(s => s.Ratio, 0.3, weight: 3).Number(s => s.Gain, 1.1).Number(s => s.Price, 9.99, weight: 0.7)
            .Date(s => s.Made, TimeSpan.FromHours(60)).Date(s => s.Sold, TimeSpan.FromHours(30)).Date(s => s.Due, TimeSpan.FromDays(4))
            .Date(s => s.Opens, TimeSpan.FromMinutes(200)).Date(s => s.Lasts, TimeSpan.FromMilliseconds(1500))
            .Category(s => s.Colour).Category(s => s.Heating).Category(s => s.Used, weight: 0.3).Category(s => s.Zip)
            .Place(s => s.Latitude, s => s.Longitude, 300)
            .Category(s => s.Origin.Country, weight: 3)
            .Place(s => s.Origin.Site.Value.North, s => s.Origin.Site.Value.East, 500, weight: 1.5)
            .Number(s => s.Origin.Site.Value.Level, 3, weight: 1.5),
        NewSpecimen);

    [Fact]
    public void Text_tags_and_vectors_agree_with_the_builder_to_the_last_bit() => AssertAgree(
        ArticleSimilarity.Default,
        Similarity.For<Article>().Text(a => a.Title, weight: 2).Tags(a => a.Topics).Vector(a => a.Embedding).Vector(a => a.Thumbnail, weight: 0.3),
        () => new Article(
            OneOf(null, "", "Red café", "red red wine", "CAFE, wine"),
            OneOf<List<string>>(null, [], ["a"], ["a", "b"], ["b", "c", "c"]),
            OneOf<float[]>(null, [0, 0], [float.NaN, 1], [_random.NextSingle(), -1], [1, _random.NextSingle()]),
            OneOf<float[]>(null, [1, 2, _random.NextSingle()])));

    [Fact]
    public void A_topic_agrees_with_the_builder_and_is_weighted_in_selecting()
    {
        var built = Similarity.For<Post>().Topic(p => p.Topic, weight: 2).Category(p => p.Pinned);
        AssertAgree(PostSimilarity.Default, built, () => new(OneOf(null, "", "a b", "b b c"), OneOf(true, false)));
        Assert.Equal(built.ToString(), PostSimilarity.Default.ToString());

        // As plain text, the last would be the closest to the first.
        string[] texts = ["jaguar jaguar jaguar cat", "jaguar cat", "jaguar jaguar jaguar car"];
        var replies = texts.Select(text => new Scored<Reply>(new(text), 1));
        Assert.Equal(texts[2], replies.Diversify(2)[1].Item.Topic);
    }

    [Fact]
    public void Scalars_are_scored_without_allocating()
    {
        Specimen[] rows = [.. Enumerable.Range(0, 200).Select(_ => NewSpecimen())];
        var flats = (new Flat { Rent = 1 }, new Flat { Garage = new Garage() });
        long Allocated(Action score)
        {
            score();
            var before = GC.GetAllocatedBytesForCurrentThread();
            score();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Allocated(() => FlatSimilarity.Default.Between(flats.Item1, flats.Item2)));
        Assert.Equal(0, Allocated(() =>
        {
            foreach (var row in rows)
            {
                SpecimenSimilarity.Default.Between(row, rows[0]);
            }
        }));
    }

    [Fact]
    public void Terms_have_the_degrees_that_their_attributes_describe()
    {
        var flat = new Flat { Rent = 900, Area = 75, District = "Bishop's \"Gate\"", Heating = HeatSource.Gas, Listed = new(2024, 5, 2), Furnished = true, Garage = new() { Fee = 65 } };
        Degree[] DegreesOf(Flat? row) =>
            [row.IsCheap(), row.IsSpacious(), row.IsMidSized(), row.IsStandard(), row.IsCentral(), row.IsEfficient(), row.IsCold(), row.IsFurnished(), row.IsFresh(), row.IsCheapToPark()];

        Assert.Equal([0.75, 1 - (15 / 30.5), 1 - (5 / 15.0), 0.25, 0.6, 0.25, 0, 1, 1 - (30 / 90.0), 0.5], DegreesOf(flat).Select(degree => degree.Value));
        Assert.All(DegreesOf(new Flat { Rent = 5000 }).Concat(DegreesOf(null)), degree => Assert.Equal(0, degree.Value));
    }

    private static void AssertAgree<T>(Similarity<T> generated, Similarity<T> built, Func<T> newRow)
    {
        // Changing a generated similarity drops its scorer, which leaves its readers to be checked.
        var (generatedMinimum, builtMinimum) = (generated.ByMinimum(), built.ByMinimum());
        var (generatedLonger, builtLonger) = (generated.Category(_ => 1), built.Category(_ => 1));
        for (var i = 0; i < 3000; i++)
        {
            var (a, b) = (newRow(), newRow());
            Assert.Equal(built.Between(a, b), generated.Between(a, b));
            Assert.Equal(builtMinimum.Between(a, b), generatedMinimum.Between(a, b));
            Assert.Equal(builtLonger.Between(a, b), generatedLonger.Between(a, b));
        }
    }

    private T OneOf<T>(params T[] values) => values[_random.Next(values.Length)];

    private Specimen NewSpecimen() => new()
    {
        Count = OneOf(_random.Next(12), _random.Next(12), int.MinValue, int.MaxValue),
        Serial = OneOf<long?>(null, 1, 2, long.MaxValue),
        Ratio = OneOf(_random.NextDouble(), _random.NextDouble(), double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, double.MinValue),
        Gain = OneOf<float?>(null, float.NaN, _random.NextSingle(), 2 * _random.NextSingle()),
        Price = _random.Next(3000) / 100m,
        Made = DateTime.UnixEpoch.AddTicks(_random.NextInt64(5 * TimeSpan.TicksPerDay)),
        Sold = OneOf<DateTimeOffset?>(null, DateTimeOffset.UnixEpoch.AddHours(60 * _random.NextDouble()).ToOffset(TimeSpan.FromHours(_random.Next(-5, 5)))),
        Due = OneOf<DateOnly?>(null, DateOnly.MinValue, new DateOnly(2024, 2, _random.Next(1, 9))),
        Opens = new TimeOnly(_random.NextInt64(TimeSpan.TicksPerDay)),
        Lasts = TimeSpan.FromSeconds((4 * _random.NextDouble()) - 2),
        Colour = OneOf(null, "", "red", "Red"),
        Heating = OneOf<HeatSource?>(null, HeatSource.None, HeatSource.Gas),
        Used = OneOf(true, false),
        Zip = _random.Next(3),
        Latitude = OneOf<double?>(null, 91, 50 + _random.NextDouble(), 52 + _random.NextDouble()),
        Longitude = OneOf(float.NaN, 179.5f, -179.5f, 178 + _random.NextSingle()),
        Origin = OneOf(null, new Origin { Country = OneOf(null, "NL", "BE"), Site = OneOf<Site?>(null, new Site(_random.Next(500) / 100m, 4.1m, (byte)_random.Next(5))) }),
    };
}
