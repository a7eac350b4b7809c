using System.Linq.Expressions;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.RelatedText;

/// <summary>An entity that reaches text in every other way than Chinook's tracks do.</summary>
public class Good : INumbered
{
    public Guid Id { get; set; }

    public int Number { get; set; }

    public string Name { get; set; } = "";

    /// <summary>By an alternate key of text.</summary>
    public Shelf? Shelf { get; set; }

    /// <summary>By a composite key, to a type whose name is in the table of its base type.</summary>
    public Factory? Factory { get; set; }

    /// <summary>One to one, with the foreign key on the other side.</summary>
    public Leaflet? Leaflet { get; set; }

    /// <summary>Many to many, through an entity of its own.</summary>
    public List<Placing> Placings { get; } = [];

    /// <summary>Owned, in a table of their own.</summary>
    public List<Remark> Remarks { get; } = [];

    /// <summary>Stored as JSON.</summary>
    public List<Variant> Variants { get; } = [];
}

public class Shelf
{
    public int Id { get; set; }

    public string Code { get; set; } = "";

    public string Name { get; set; } = "";

    public List<string> Aliases { get; set; } = [];

    public Shelf? Parent { get; set; }

    public List<Label> Labels { get; } = [];
}

public class Label
{
    public int Id { get; set; }

    public string Text { get; set; } = "";

    public List<Shelf> Shelves { get; } = [];
}

public class Firm
{
    public int Country { get; set; }

    public int Serial { get; set; }

    public string Name { get; set; } = "";

    public List<Leaflet> Leaflets { get; } = [];
}

public class Factory : Firm;

public class Leaflet
{
    public int Id { get; set; }

    /// <summary>Stored backwards.</summary>
    public string Text { get; set; } = "";
}

public enum Prominence
{
    Low,
    High,
}

public class Placing
{
    public int Id { get; set; }

    public Prominence Prominence { get; set; }

    public int? Rank { get; set; }

    public bool IsOver { get; set; }

    public Shelf Shelf { get; set; } = null!;

    public Good? Owner { get; set; }
}

public class Remark
{
    public int Id { get; set; }

    public string Text { get; set; } = "";
}

public class Variant
{
    public string Colour { get; set; } = "";
}

internal static class Catalogue
{
    public static readonly Expression<Func<Good, string?>>[] Texts =
        [g => g.Name, g => g.Shelf.Name, g => g.Shelf.Parent.Name, g => g.Factory.Name, g => g.Leaflet.Text];

    public static readonly Expression<Func<Good, IEnumerable<string?>?>>[] Collections =
    [
        g => g.Shelf.Aliases,
        g => g.Shelf.Labels.Select(l => l.Text),
        g => g.Placings.Where(p => (p.Prominence == Prominence.High || p.Rank < 3) && !p.IsOver).Select(p => p.Shelf.Name),
        g => g.Placings.SelectMany(p => p.Shelf.Aliases),
        g => g.Placings.SelectMany(p => p.Shelf.Labels).Select(l => l.Text),
        g => g.Remarks.Select(r => r.Text),
        g => g.Variants.Where(v => v.Colour != "red, [or] r.e.d").Select(v => v.Colour),
    ];

    public static TextSearch<Good> Fields => Collections.Aggregate(
        Texts.Aggregate(TextSearch.For<Good>(), (all, text) => all.Field(text)), (all, texts) => all.Field(texts));

    public static void Plain(ModelBuilder model)
    {
        var good = model.Entity<Good>();
        good.HasOne(g => g.Shelf).WithMany().HasPrincipalKey(s => s.Code);
        good.HasOne(g => g.Leaflet).WithOne().HasForeignKey<Leaflet>("GoodId");
        good.OwnsMany(g => g.Remarks).HasKey(r => r.Id);
        good.OwnsMany(g => g.Variants).ToJson();
        model.Entity<Firm>().UseTptMappingStrategy().HasKey(f => new { f.Country, f.Serial });
        model.Entity<Leaflet>().Property(l => l.Text).HasConversion(text => string.Concat(text.Reverse()), text => string.Concat(text.Reverse()));
        model.Entity<Placing>().Property(p => p.Prominence).HasConversion<string>();
    }

    public static void Indexed(ModelBuilder model)
    {
        foreach (var path in Texts.Concat<LambdaExpression>(Collections))
        {
            model.Entity<Good>().HasTextIndex(Expression.Lambda<Func<Good, object?>>(path.Body, path.Parameters));
        }

        Plain(model);
    }

    public static List<Good> Goods()
    {
        static string Word(int number) => $"w{number % 997:000}";
        List<Label> labels = [.. Enumerable.Range(0, 300).Select(n => new Label { Text = Word(n * 3) })];
        List<Shelf> shelves =
            [.. Enumerable.Range(0, 300).Select(n => new Shelf { Code = $"s{n}", Name = Word(n * 7), Aliases = [Word(n * 11), "shelf"] })];
        foreach (var (n, shelf) in shelves.Index())
        {
            shelf.Parent = n < 10 ? null : shelves[n / 2];
            shelf.Labels.AddRange(labels[n], labels[(n + 7) % 300]);
        }

        return [.. Enumerable.Range(1, 900).Select(n => new Good
        {
            Number = n,
            Name = Word(n),
            Shelf = n % 9 == 0 ? null : shelves[n % 300],
            Factory = new() { Country = n % 3, Serial = n, Name = Word(n * 5) },
            Leaflet = n % 2 == 0 ? null : new() { Text = Word(n * 13) },
            Placings = { new() { Prominence = (Prominence)(n % 2), Rank = n % 5 == 0 ? null : n % 7, IsOver = n % 3 == 0, Shelf = shelves[n * 7 % 300] } },
            Remarks = { new() { Text = Word(n * 17) }, new() { Text = "fine" } },
            Variants = { new() { Colour = Word(n * 19) }, new() { Colour = "red, [or] r.e.d" } },
        })];
    }
}
