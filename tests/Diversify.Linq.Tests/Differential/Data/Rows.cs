namespace Diversify.Linq.Tests.Differential;

/// <summary>
/// The rows, in the order of storing. Values are few multiples of a quarter, so that most scores are exact in binary,
/// and ties, zeros and nulls are common.
/// </summary>
internal sealed class Rows
{
    public const int Count = 22;

    public static readonly DateTime FirstDay = new(2024, 2, 25, 0, 0, 0, DateTimeKind.Utc);

    private static readonly string?[] Titles =
    [
        "bright loft", "loft", "bright bright studio", null, "studios in lima", "old villa with a tall pavilion",
        "villa", "loft", "",
    ];

    private int _lastPart;

    public Rows() => Items =
    [
        .. Make<IntItem>(rank => new() { Id = rank }),
        .. Make<GuidItem>(rank => new() { Id = AscendingGuid(rank) }),
        .. Make<TextItem>(rank => new() { Id = $"k{rank:00}" }),
        .. Make<PairItem>(rank => new() { Shelf = 1 + (rank / 4), Place = 1 + (rank % 4) }),
        .. Make<TypedItem>(rank => new() { Id = new(rank) }),
        .. Make<ShadowItem>(_ => new()),
        .. Make<KeylessItem>(_ => new()),
    ];

    /// <summary>The copy that naive answers read, which no query sees.</summary>
    public static Rows Reference { get; } = new();

    /// <summary>The same values once for each kind of key.</summary>
    public List<Item> Items { get; }

    public List<Maker> Makers { get; } =
    [
        new() { Id = 3, Stars = 0, Country = "Peru" },
        new() { Id = 1, Stars = 4, Country = null },
        new() { Id = 4, Stars = 2, Country = "Peru" },
        new() { Id = 2, Stars = 4, Country = "Chad" },
    ];

    public List<Note> Notes { get; } =
        [.. Enumerable.Range(1, 24).Select(id => new Note { Id = id, About = 1 + (id * id % 23) })];

    // Every group of digits rises, since databases differ in which one they compare first.
    private static Guid AscendingGuid(int rank) => Guid.Parse($"{rank:x8}-{rank:x4}-40{rank:x2}-80{rank:x2}-{rank:x12}");

    private List<T> Make<T>(Func<int, T> withKey)
        where T : Item
    {
        var random = new Random(1);
        int[] Shuffled()
        {
            int[] numbers = [.. Enumerable.Range(1, Count)];
            random.Shuffle(numbers);
            return numbers;
        }

        var rows = new List<T>();
        foreach (var (rank, article) in Shuffled().Zip(Shuffled()))
        {
            var row = withKey(rank);
            (row.KeyRank, row.Article, row.Title) = (rank, article, Titles[article % Titles.Length]);
            Fill(row, random);
            rows.Add(row);
        }

        return rows;
    }

    private void Fill(Item row, Random random)
    {
        decimal Amount() => random.OneOf(0, 0, 0.25m, 1, 1.5m, 2, 2, 3.75m, 4, 6);
        T? Maybe<T>(T value)
            where T : struct => random.Next(4) == 0 ? null : value;

        (row.Rooms, row.Floor, row.Views) = (random.Next(5), Maybe(random.Next(-1, 4)), random.Next(7));
        (row.Width, row.Rating, row.Noise) = ((double)Amount(), Maybe((double)Amount()), (float)Amount());
        (row.Fee, row.Tax, row.Price, row.Deposit) = (Amount(), Maybe(Amount()), Amount(), Maybe(Amount()));
        (row.Year, row.Grade, row.Flag) = (2000 + random.Next(6), (Grade)random.Next(4), random.Next(2) == 0);
        row.City = random.OneOf(null, "Lima", "Lima", "Oslo", "Rome");
        (row.Listed, row.Sold) = (FirstDay.AddDays((double)Amount()), Maybe(FirstDay.AddDays(random.Next(7))));
        row.Built = DateOnly.FromDateTime(FirstDay).AddDays(random.Next(7));
        row.Wait = TimeSpan.FromHours((double)Amount());
        (row.Box.Depth, row.Seal.Cost) = (random.Next(5), Amount());
        row.MakerId = Maybe(random.Next(1, 5));
        row.Maker = Makers.Find(maker => maker.Id == row.MakerId);
        for (var left = random.OneOf(0, 1, 2, 2); left > 0; left--)
        {
            row.Parts.Add(new() { Id = ++_lastPart, Weight = random.Next(4), Cost = Amount(), Label = Titles[row.Article * left % Titles.Length] });
        }
    }
}
