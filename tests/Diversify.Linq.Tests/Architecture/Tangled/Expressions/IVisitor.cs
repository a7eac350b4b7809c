namespace Diversify.Linq.Tests.Architecture.Tangled;

internal interface IVisitor
{
    List<Row[]> Visit(DbContext db);
}
