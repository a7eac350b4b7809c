using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>A list, or EF's in-memory provider.</summary>
internal sealed class InProcessDatabase : Database
{
    public override bool RunsInProcess => true;

    public override bool SortsNullLowest => true;

    public override bool TakesLists => true;

    public override bool InlinesLists => true;

    public override bool CorrelatesDerivedTables => false;

    public override double FloatError => 0;

    public override Expression[]? SortKeysFor(Expression value, RelationalTypeMapping? mapping, bool hasFunctions) =>
        null;

    public override Expression IsNumber(Expression number, Func<double, Expression>? parameter) =>
        Expression.GreaterThanOrEqual(number, Expression.Constant(double.NegativeInfinity));
}
