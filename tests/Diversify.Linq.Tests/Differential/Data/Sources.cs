using System.Runtime.CompilerServices;

namespace Diversify.Linq.Tests.Differential;

/// <summary>What an operator is applied to: a table with some kind of key, in some shape.</summary>
internal abstract class Source
{
    public static readonly Source[] All =
    [
        .. Shapes<IntItem>(), .. Shapes<GuidItem>(), .. Shapes<TextItem>(), .. Shapes<PairItem>(),
        .. Shapes<TypedItem>(), .. Shapes<ShadowItem>(), .. Shapes<KeylessItem>(),
    ];

    /// <summary>Whether its rows are a table's entities, which an index can serve.</summary>
    public abstract bool IsEntities { get; }

    public abstract Case NextCase(Random random);

    private static Source[] Shapes<TItem>()
        where TItem : Item
    {
        static Source Shape<T>(
            string name,
            Func<IQueryable<TItem>, Tables, IQueryable<T>> query,
            Func<Item, bool>? keeps = null,
            bool holdsEntity = true,
            [CallerArgumentExpression(nameof(query))] string text = "")
            where T : class => new Source<T>
            {
                Name = name,
                Table = typeof(TItem),
                Text = typeof(TItem).Name + Prose.BodyOf(text)["items".Length..],
                Query = tables => query(tables.Items<TItem>(), tables),
                Keeps = keeps ?? (_ => true),
                HasKey = holdsEntity && typeof(TItem) != typeof(KeylessItem),
            };

        return
        [
            Shape("table", (items, _) => items),
            Shape("untracked", (items, _) => items.AsNoTracking()),
            Shape("filtered", (items, _) => items.Where(x => x.Views != 3), x => x.Views != 3),

            // The InMemory provider has no Include on a keyless type.
            .. typeof(TItem) == typeof(KeylessItem)
                ? Array.Empty<Source>()
                : [Shape("including", (items, _) => items.Include(x => x.Maker))],
            Shape("wrapped", (items, _) => items.Select(x => new { Entity = x, x.Price })),
            Shape(
                "joined",
                (items, tables) => items
                    .Join(tables.Makers, x => x.MakerId, m => m.Id, (x, m) => new { Entity = x, Maker = m }),
                x => x.Maker != null),
            Shape(
                "anonymous",
                (items, _) => items.Select(x => new
                {
                    x.Article, x.Rooms, x.Flag, x.Rating, x.Deposit, x.Year, x.Grade, x.City, x.Sold, x.MakerId,
                    x.Title,
                }),
                holdsEntity: false),
            Shape(
                "DTO",
                (items, _) => items.Select(x => new Card
                {
                    Article = x.Article, Rooms = x.Rooms, Flag = x.Flag, Price = x.Price, City = x.City, Built = x.Built,
                    Title = x.Title,
                }),
                holdsEntity: false),
            Shape(
                "record",
                (items, _) => items.Select(x => new Line(x.Article, x.Rooms, x.Flag, x.Deposit, x.Grade, x.Listed)),
                holdsEntity: false),
        ];
    }

    private sealed record Line(int Article, int Rooms, bool Flag, decimal? Deposit, Grade Grade, DateTime Listed);

    private sealed class Card
    {
        public int Article { get; init; }
        public int Rooms { get; init; }
        public bool Flag { get; init; }
        public decimal Price { get; init; }
        public string? City { get; init; }
        public DateOnly Built { get; init; }
        public string? Title { get; init; }
    }
}

internal sealed class Source<T> : Source
    where T : class
{
    public required string Name { get; init; }
    public required string Text { get; init; }
    public required Type Table { get; init; }
    public required Func<Tables, IQueryable<T>> Query { private get; init; }
    public required Func<Item, bool> Keeps { private get; init; }
    public required bool HasKey { private get; init; }

    public override bool IsEntities => HasKey && typeof(T) == Table;

    public override Case NextCase(Random random) => random.OneOf(Cases<T>.All)(new Draw<T>(random, this));

    /// <summary>A list's projection is run once, so that its rows stay the same objects.</summary>
    public IQueryable<T> Open(Tables tables) =>
        tables.Store == Store.List && typeof(T) != Table ? Query(tables).ToList().AsQueryable() : Query(tables);

    /// <summary>The items whose words a search counts: those before any filter.</summary>
    public List<Item> Population => [.. Rows.Reference.Items.OfType<IntItem>().Where(row => typeof(T) == Table || Keeps(row))];

    /// <summary>The items that the source stands for, in the order that breaks ties.</summary>
    public List<Item> Naive(Store store)
    {
        var rows = Rows.Reference.Items.OfType<IntItem>().Where(Keeps);
        return [.. store == Store.List ? rows : rows.OrderBy(row => HasKey ? row.KeyRank : row.Article)];
    }
}
