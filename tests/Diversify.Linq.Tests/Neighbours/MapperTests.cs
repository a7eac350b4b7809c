using AutoMapper;
using AutoMapper.QueryableExtensions;
using Diversify.Linq.Tests.Faults;
using Mapster;

namespace Diversify.Linq.Tests.Neighbours;

/// <summary>The projections of AutoMapper and Mapster, after and before the operators.</summary>
public class MapperTests
{
    private static readonly string[] WinnersCards = ["7 Acme blue,red", "3 Acme blue,red", "11 Bolt green", "1  "];
    private static readonly TypeAdapterConfig Adapters = NewAdapters();
    private static readonly MapperConfiguration Maps = new(maps =>
    {
        maps.CreateProjection<Note, NoteCard>();
        maps.CreateProjection<Item, Card>().ForMember(card => card.Brand, from => from.MapFrom(i => i.Maker.Name));
        maps.CreateProjection<Scored<Item>, Hit>();
    });

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public async Task AutoMapper_projects_the_winners(Store store, Search by)
    {
        using var db = Market.Open(store);

        var cards = await db.Items.Won(by).ProjectTo<Card>(Maps).ToListAsync();

        Assert.Equal(WinnersCards, cards.Select(Describe));
        Assert.Empty(db.ChangeTracker.Entries());
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public async Task Mapster_projects_the_winners(Store store, Search by)
    {
        using var db = Market.Open(store);

        var cards = await db.Items.Won(by).ProjectToType<Card>(Adapters).ToListAsync();

        Assert.Equal(WinnersCards, cards.Select(Describe));
        Assert.Empty(db.ChangeTracker.Entries());
    }

    [Theory]
    [InlineData(Search.Fuzzy), InlineData(Search.Nearest), InlineData(Search.Diversify), InlineData(Search.ScatteredOn)]
    public void Both_project_a_row_with_its_score_and_can_be_paged(Search by)
    {
        using var db = Market.Open(Store.Sqlite);
        var scored = db.Items.Scored(by);

        Assert.All([scored.ProjectTo<Hit>(Maps), scored.ProjectToType<Hit>(Adapters)], hits => Assert.Equal(
            [(WinnersCards[1], 0.95), (WinnersCards[2], 0.9)],
            hits.Skip(1).Take(2).AsEnumerable().Select(hit => (Describe(hit.Item), Math.Round(hit.Score, 9)))));
    }

    [Theory, ClassData(typeof(Providers))]
    public void The_operators_work_on_projected_cards(Store store)
    {
        using var db = Market.Open(store);
        var alike = Similarity.For<Card>().Number(card => card.Price, 100);

        Assert.All([db.Items.ProjectTo<Card>(Maps), db.Items.ProjectToType<Card>(Adapters)], cards =>
        {
            var fuzzy = cards.Fuzzy(card => card.Price.IsAbout(100, 100));
            IEnumerable<Scored<Card>>[] queries =
            [
                fuzzy.Take(4),
                cards.Nearest(new Card { Price = 100 }, 0, alike).Take(4),
                fuzzy.Diversify(4, Strategy.Mmr(0), alike),
                fuzzy.ScatteredOn(card => card.Price, 4),
            ];
            var relaxed = cards.Relax(card => card.Brand == "Bolt" && card.Price < 120, 1);

            Assert.All(queries, rows => Assert.Equal(WinnersCards, rows.Select(row => Describe(row.Item))));
            Assert.Equal(WinnersCards[2], Describe(relaxed.Single().Item));
        });
    }

    private static string Describe(Card card) =>
        $"{card.Id} {card.Brand} {string.Join(',', card.Notes.Select(note => note.Text).Order())}";

    private static TypeAdapterConfig NewAdapters()
    {
        var adapters = new TypeAdapterConfig();
        adapters.NewConfig<Item, Card>().Map(card => card.Brand, i => i.Maker.Name);
        return adapters;
    }

    public class Card
    {
        public int Id { get; set; }
        public int Price { get; set; }
        public string? Brand { get; set; }
        public List<NoteCard> Notes { get; set; } = [];
    }

    public class NoteCard
    {
        public string Text { get; set; } = "";
    }

    public class Hit
    {
        public Card Item { get; set; }
        public double Score { get; set; }
    }
}
