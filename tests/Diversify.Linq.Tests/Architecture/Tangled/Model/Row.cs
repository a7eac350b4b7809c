namespace Diversify.Linq.Tests.Architecture.Tangled;

internal sealed class Row(Database database)
{
    public bool IsSmall => database is SmallDatabase;

    public bool IsKnown => database.IsNpgsql || database.Provider.EndsWith(".Sqlite", StringComparison.Ordinal);

    public static string Refusal => "DuckDB cannot do this.";
}
