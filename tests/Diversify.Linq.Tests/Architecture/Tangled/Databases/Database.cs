namespace Diversify.Linq.Tests.Architecture.Tangled;

internal abstract class Database
{
    public IVisitor? Visitor { get; set; }

    public string Provider { get; set; } = "";

    public bool IsNpgsql => Provider == "Npgsql";
}

internal sealed class SmallDatabase : Database;
