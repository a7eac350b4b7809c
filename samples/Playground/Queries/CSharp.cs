using System.Globalization;
using System.Text;
using Playground.Tables;

namespace Playground.Queries;

/// <summary>A value, with the C# that makes it. Building both in one place keeps the code shown true.</summary>
internal readonly record struct Coded<TValue>(TValue Value, string Code);

/// <summary>Writes the C# that the page shows.</summary>
internal static class CSharp
{
    public static string Literal(object? value) => value switch
    {
        null => "null",
        string text => Quoted(text),
        bool flag => flag ? "true" : "false",
        Enum member => $"{member.GetType().Name}.{member}",
        TimeSpan span => Durations.Code(span),
        DateTime date when date.TimeOfDay == TimeSpan.Zero => $"new DateTime({date.Year}, {date.Month}, {date.Day})",
        DateTime date when date.Ticks % TimeSpan.TicksPerSecond == 0 =>
            $"new DateTime({date.Year}, {date.Month}, {date.Day}, {date.Hour}, {date.Minute}, {date.Second})",
        DateTime date => $"DateTime.Parse({Quoted(date.ToString("O", CultureInfo.InvariantCulture))})",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>Items on indented lines of their own.</summary>
    public static string Lines(IEnumerable<string> items, string separator = "") => string.Join(separator, items.Select(item => $"\n    {item}"));

    /// <summary>The entity and the context that the queries are written against.</summary>
    public static string Model(IReadOnlyList<Column> columns) => $$"""
        public class Row
        {
            public int RowNumber { get; set; }{{Lines(columns.Select(column => $"public {column.Storage.CSharp} {column.Property} {{ get; set; }}"))}}
        }

        // Its options: new DbContextOptionsBuilder().UseSqlite(connectionString).UseDiversify().Options
        public class RowsDb(DbContextOptions options) : DbContext(options)
        {
            public DbSet<Row> Rows => Set<Row>();

            protected override void OnModelCreating(ModelBuilder model)
            {
                model.Entity<Row>().HasKey(r => r.RowNumber);{{Lines(TableWriter.Indexed(columns).Select(column => $"    model.Entity<Row>().HasIndex(r => r.{column.Property});"))}}{{TextIndex(columns)}}
            }
        }
        """;

    private static string TextIndex(IReadOnlyList<Column> columns)
    {
        var members = string.Join(", ", TableWriter.TextIndexed(columns).Select(column => $"r.{column.Property}"));
        return members.Length == 0 ? ""
            : "\n\n        // Search needs db.Database.EnsureSearchIndexesAsync() at start-up."
                + $"\n        model.Entity<Row>().HasTextIndex(r => new {{ {members} }});"
                + $"\n        // Or, in memory: .HasMemoryIndex(r => new {{ {string.Join(", ", columns.Select(column => $"r.{column.Property}"))} }}, text: r => new {{ {members} }})";
    }

    private static string Quoted(string text)
    {
        var literal = new StringBuilder("\"");
        foreach (var character in text)
        {
            literal.Append(character switch
            {
                '"' or '\\' => $"\\{character}",
                _ when character == ' ' || char.IsLetterOrDigit(character) || char.IsPunctuation(character) || char.IsSymbol(character) => character.ToString(),
                _ => $"\\u{(int)character:X4}",
            });
        }

        return literal.Append('"').ToString();
    }
}
