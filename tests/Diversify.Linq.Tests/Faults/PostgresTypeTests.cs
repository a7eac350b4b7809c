using System.ComponentModel.DataAnnotations.Schema;

namespace Diversify.Linq.Tests.Faults;

public class PostgresTypeTests
{
    public enum Finish
    {
        Rough = 10,
        Fair = 20,
        Polished = 30,
    }

    [Fact]
    public void Money_in_capitals_is_scored()
    {
        using var table = Lots();
        var alike = Similarity.For<Lot>().Number(r => r.Capitals, 4);

        Answer.Is(table.Query.Fuzzy(r => r.Capitals.IsAbout(10, 4)), (1, 1), (2, 0.5));
        Answer.Is(table.Query.RankBy(r => (double)r.Capitals), (3, 20), (2, 12), (1, 10));
        Answer.Is(table.Query.Nearest(new Lot { Capitals = 10 }, 0, alike), (1, 1), (2, 0.5));
    }

    [Fact]
    public void A_numeric_with_a_negative_scale_does_not_round_the_target()
    {
        using var table = Lots();
        var (target, tolerance) = (1040, 200);
        var alike = Similarity.For<Lot>().Number(r => r.Hundreds, tolerance);

        Answer.Is(table.Query.Fuzzy(r => r.Hundreds.IsAbout(target, tolerance)), (1, 0.8), (2, 0.2));
        Answer.Is(table.Query.Fuzzy(r => r.RoughWeight.IsAbout(target, tolerance)), (1, 0.8), (2, 0.2));
        Answer.Is(table.Query.Nearest(new Lot { Hundreds = target }, 0, alike), (1, 0.8), (2, 0.2));
    }

    [Fact]
    public void A_native_enum_cast_to_int_is_its_number()
    {
        using var table = Lots();
        var alike = Similarity.For<Lot>().Number(r => (int)r.Finish, 20);

        Answer.Is(table.Query.Fuzzy(r => ((int)r.Finish).IsAbout(30, 20)), (3, 1), (2, 0.5));
        Answer.Is(table.Query.RankBy(r => (int)r.Finish), (3, 30), (2, 20), (1, 10));
        Answer.Is(table.Query.Nearest(new Lot { Finish = Finish.Polished }, 0, alike), (3, 1), (2, 0.5));
        Assert.Equal(2, table.Query.Relax(r => (int)r.Finish > 15 && (int)r.Finish < 25, 1).Single().Item.Id);
    }

    [Fact]
    public async Task A_similarity_is_inferred_on_money()
    {
        using var table = Lots();

        var similarity = await Similarity.InferAsync(table.Query.Select(r => new { r.Capitals, r.Money }));

        // 10, 12 and 20 are on average 4 from their mean.
        Assert.Equal("Mean of Number(Capitals, tolerance: 12), Number(Money, tolerance: 12)", similarity.ToString());
        Assert.Contains("Number(Money, tolerance: 12)", (await Similarity.InferAsync(table.Query)).ToString());
    }

    private static MappedTable<Lot> Lots() => new(
        Store.PostgreSql,
        new[] { 10, 12, 20 }.Select((amount, i) => new Lot
        {
            Id = i + 1,
            Money = amount,
            Capitals = amount,
            Hundreds = amount * 100,
            RoughWeight = amount * 100,
            Finish = (Finish)((i + 1) * 10),
        }),
        options => options.UseNpgsql(npgsql => npgsql.MapEnum<Finish>("finish")));

    public class Lot : Row, IMapped
    {
        [Column(TypeName = "money")]
        public decimal Money { get; set; }

        [Column(TypeName = "MONEY")]
        public decimal Capitals { get; set; }

        public decimal Hundreds { get; set; }

        public double RoughWeight { get; set; }

        public Finish Finish { get; set; }

        public static void Map(ModelBuilder model, DbContext db)
        {
            model.Entity<Lot>().Property(r => r.Hundreds).HasColumnType("numeric(6,-2)");
            model.Entity<Lot>().Property(r => r.RoughWeight).HasColumnType("numeric(6,-2)");
        }
    }
}
