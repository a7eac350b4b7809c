namespace Diversify.Linq.Tests.TextIndexing;

public enum Kind
{
    Plain,
    Special,
}

public abstract class Entry : INumbered
{
    public int Id { get; set; }

    public int Number { get; set; }

    public string Name { get; set; } = "";
}

public class Awkward : Entry
{
    public string Shelf { get; set; } = "";
}

public class LongOne : Entry;

public class LongTwo : Entry;

public class Tenanted : Entry;

public class TphBase : Entry;

public class TphDerived : TphBase
{
    public string Extra { get; set; } = "";
}

public class TptBase : Entry;

public class TptDerived : TptBase
{
    public string Extra { get; set; } = "";
}

public abstract class TpcBase : Entry;

public class TpcPlain : TpcBase;

public class TpcDerived : TpcBase
{
    public string Extra { get; set; } = "";
}

public class Nested : Entry
{
    public OwnedPart Owned { get; set; } = new();

    public OwnedPart Apart { get; set; } = new();

    public OwnedPart OwnedJson { get; set; } = new();

    public ComplexPart Complex { get; set; } = new();

    public ComplexPart ComplexJson { get; set; } = new();
}

public class OwnedPart
{
    public string Text { get; set; } = "";
}

public class ComplexPart
{
    public string Text { get; set; } = "";
}

/// <summary>Every way to map an indexed property, in one model.</summary>
public class MappedContext(DbContextOptions<MappedContext> options) : DbContext(options)
{
    public static void Map(ModelBuilder model)
    {
        var awkward = model.Entity<Awkward>().ToTable("it's an \"odd\" {table}; é", "odd 'schema'")
            .HasTextIndex(row => row.Name);
        awkward.HasKey(row => new { row.Shelf, row.Id });
        awkward.Property(row => row.Id).HasColumnName("id");
        awkward.Property(row => row.Name).HasColumnName("the \"name's\" @p0");

        model.Entity<LongOne>().ToTable($"{new string('x', 60)}1").HasTextIndex(row => row.Name);
        model.Entity<LongTwo>().ToTable($"{new string('x', 60)}2").HasTextIndex(row => row.Name)
            .Property(row => row.Name).HasConversion(text => Reversed(text), text => Reversed(text));
        model.Entity<Tenanted>().HasTextIndex(row => row.Name).HasQueryFilter(row => row.Number % 4 != 0);

        model.Entity<TphBase>().HasTextIndex(row => row.Name)
            .HasDiscriminator<Kind>("Kind").HasValue<TphBase>(Kind.Plain).HasValue<TphDerived>(Kind.Special);
        model.Entity<TphDerived>().HasTextIndex(row => row.Extra);
        model.Entity<TptBase>().UseTptMappingStrategy().HasTextIndex(row => row.Name);
        model.Entity<TptDerived>().HasTextIndex(row => row.Extra);
        model.Entity<TpcBase>().UseTpcMappingStrategy().HasTextIndex(row => row.Name)
            .Property(row => row.Id).ValueGeneratedNever();
        model.Entity<TpcPlain>();
        model.Entity<TpcDerived>().HasTextIndex(row => row.Extra);

        model.Entity<Nested>()
            .OwnsOne(row => row.Owned, _ => { })
            .OwnsOne(row => row.Apart, part => part.ToTable("apart"))
            .OwnsOne(row => row.OwnedJson, part => part.ToJson())
            .ComplexProperty(row => row.Complex, _ => { })
            .ComplexProperty(row => row.ComplexJson, part => part.ToJson())
            .HasTextIndex(row => new { A = row.Owned.Text, B = row.Apart.Text, C = row.OwnedJson.Text })
            .HasTextIndex(row => new { A = row.Complex.Text, B = row.ComplexJson.Text });
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder) => Map(modelBuilder);

    private static string Reversed(string text) => new([.. text.Reverse()]);
}
