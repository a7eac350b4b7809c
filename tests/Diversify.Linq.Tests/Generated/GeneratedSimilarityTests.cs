using Diversify.Linq.Annotated;

namespace Diversify.Linq.Tests.Generated;

public class GeneratedSimilarityTests
{
    private static readonly Flat[] Liked = [Flats.Rows[3], Flats.Rows[7], Flats.Rows[11]];

    [Theory, ClassData(typeof(AllStores))]
    public void Operators_find_the_similarity_of_an_entity_in_another_assembly(Store store)
    {
        using var db = Flats.Open(store);

        AssertFindsTheSimilarity(Flats.In(db), Flats.Rows);
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_derived_entity_takes_the_similarity_of_its_base(Store store)
    {
        using var db = Flats.Open(store);

        AssertFindsTheSimilarity(Flats.In(db).OfType<Penthouse>(), Flats.Rows.OfType<Penthouse>());
    }

    [Fact]
    public void The_similarity_that_is_found_carries_the_generated_scorer()
    {
        Assert.Same(FlatSimilarity.Default, DefaultSimilarity.Find<Flat>());
        Assert.Equal(typeof(FlatSimilarity), FlatSimilarity.Default.Scorer.GetType().DeclaringType);
        Assert.Null(DefaultSimilarity.Find<Garage>());
    }

    [Fact]
    public void Ranking_rows_in_hand_runs_the_scorer_and_selecting_runs_its_readers()
    {
        var reads = 0;
        var spied = new RentParity().AttachTo(Similarity.For<Flat>().Number(f => f.Rent, 900), flat => reads++);
        var expected = Flats.Rows.Where(flat => flat.Rent % 2 == Liked[0].Rent % 2).Select(flat => flat.Id);

        Assert.Equal(expected, Flats.Rows.AsQueryable().Nearest(Liked[0], similarity: spied).Select(row => row.Item.Id));
        Assert.Equal(expected, Flats.Rows.AsQueryable().ByExample([Liked[0]], similarity: spied).Select(row => row.Item.Id));

        reads = 0;
        Flats.Rows.Select(flat => new Scored<Flat>(flat, 1)).Diversify(3, similarity: spied);
        Assert.InRange(reads, 3, Flats.Rows.Count);
    }

    [Theory, ClassData(typeof(Providers))]
    public void Ranking_in_a_database_runs_the_scorer_on_each_streamed_row_and_boxes_only_those_it_keeps(Store store)
    {
        using var db = Flats.Open(store);
        var (spy, built) = (new RentSpy(), Similarity.For<Flat>().Number(f => f.Rent, 900));

        AssertSame(Flats.Rows.AsQueryable().ByExample([Liked[0]], 0, built).Take(5), Flats.In(db).ByExample([Liked[0]], 0, spy.AttachTo(built, f => f.Rent)).Take(5));

        var inCut = Flats.Rows.Count(flat => store == Store.InMemory || Math.Abs(flat.Rent - Liked[0].Rent) <= 900);
        Assert.Equal(inCut, spy.Compared);
        Assert.InRange(spy.Boxed, 5, 90);
        Assert.NotNull(DefaultSimilarity.Find<Penthouse>().Scorer.ColumnScorer);
    }

    [Theory, ClassData(typeof(Providers))]
    public void Streamed_columns_of_every_kind_score_as_rows_in_hand_do(Store store)
    {
        var random = new Random(5);
        List<Depot> depots = [.. Enumerable.Range(0, 80).Select(number => Depot.Random(random, number))];
        using var table = new Table<Depot>(store, depots);
        IEnumerable<(string, double)> Answer(IQueryable<Depot> source) =>
            [.. source.ByExample(depots[..3], counterExamples: [depots[3]]).ScatteredOn(depot => depot.Owner, 12).AsEnumerable().Select(row => (row.Item.Id, Math.Round(row.Score, 6)))];

        Assert.Equal(12, Answer(table.Query).Count());
        Assert.Equal(Answer(depots.AsQueryable()), Answer(table.Query));
    }

    private static void AssertFindsTheSimilarity<T>(IQueryable<T> flats, IEnumerable<T> rows)
        where T : Flat
    {
        var (list, liked) = (rows.AsQueryable(), Liked.Cast<T>().ToArray());
        var built = Similarity.For<T>()
            .Number(f => f.Rent, 900, weight: 2).Number(f => f.Area, 60).Category(f => f.District).Category(f => f.Heating, weight: 0.5)
            .Date(f => f.Listed, TimeSpan.FromDays(365)).Number(f => f.Building.Floors, 10).Number(f => f.Garage.Fee, 100);

        AssertSame(list.Nearest(liked[0], 0.3, built).Take(8), flats.Nearest(liked[0], 0.3).Take(8));
        AssertSame(list.ByExample(liked, 0.1, built).Diversify(6), flats.ByExample(liked, 0.1).Diversify(6));
        AssertSame(list.Fuzzy(f => f.IsCheap()).Diversify(5, similarity: built), flats.Fuzzy(f => f.IsCheap()).Diversify(5));
    }

    private static void AssertSame<T>(IEnumerable<Scored<T>> expected, IEnumerable<Scored<T>> actual)
        where T : Flat
    {
        var rows = actual.Select(row => (row.Item.Id, Math.Round(row.Score, 9))).ToList();
        Assert.InRange(rows.Count, 5, 8);
        Assert.Equal(expected.Select(row => (row.Item.Id, Math.Round(row.Score, 9))), rows);
    }

    private readonly record struct RentColumn(int? Rent);

    private sealed class RentSpy : SimilarityScorer<Flat, RentColumn>
    {
        public int Compared { get; private set; }

        public int Boxed { get; private set; }

        public override double Between(Flat a, Flat b) => throw new InvalidOperationException("No entity is loaded to be scored.");

        public override void Compare(Flat a, Flat b, Span<double> similarities) => Between(a, b);

        public override void CompareColumns(in RentColumn a, Flat b, Span<double> similarities) => (similarities[0], Compared) = (Number(a.Rent, b.Rent, 900), Compared + 1);

        public override object[] ValuesOf(in RentColumn columns)
        {
            Boxed++;
            return [columns.Rent];
        }
    }

    /// <summary>Disagrees with the similarity that it is attached to, so that answers show which of the two ran.</summary>
    private sealed class RentParity : SimilarityScorer<Flat>
    {
        public override double Between(Flat a, Flat b) => a.Rent % 2 == b.Rent % 2 ? 1 : 0;

        public override void Compare(Flat a, Flat b, Span<double> similarities) => similarities[0] = Between(a, b);
    }
}
