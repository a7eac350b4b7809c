namespace Diversify.Linq.Planning;

/// <summary>
/// Leads a database to the chosen index. Where it cannot tell a narrow range from a wide one, every other clause is
/// written in a form that no index serves. The rows that pass stay the same.
/// </summary>
internal sealed class Steering(
    QuerySource source, TableColumns table, IReadOnlyList<StoredIndex> indexes, bool canFindKeys)
{
    private readonly HashSet<string> _seekable = [.. indexes.SelectMany(index => index.Columns)];

    private Expression Key => source.Identity.Values[0].Type == typeof(short)
        ? source.Identity.Values[0].ConvertTo(typeof(int))
        : source.Identity.Values[0];

    public Expression Of(Clause clause, Seek? seek)
    {
        if (seek?.Sought.Contains(clause) != true)
        {
            return Hidden(clause);
        }

        return clause.Branches.Count == 0
            ? Sought(clause)
            : Trees.AnyOf([.. clause.Branches.Zip(seek.Branches, Branch)]);
    }

    public Expression Sought(Clause clause) =>
        clause.IsFlag ? Expression.AndAlso(source.Schema.Database.SeekableFlag(clause.Test), clause.Test) : clause.Test;

    /// <summary>A test for the keys of the second index; null if there is none. Adding 0 keeps it from leading.</summary>
    public Expression? Sieving(Seek? seek) => seek?.Sieve is { } sieve
        ? KeysOf(sieve).Call("Contains", Expression.Add(Key, Zero(Key.Type)))
        : null;

    /// <summary>
    /// Of two indexes with one first column, such a database takes the smaller unless the other holds all that is read.
    /// This is a test for the keys that the larger one gives; null if it is chosen anyway.
    /// </summary>
    public Expression? ThroughKeys(Seek seek) => canFindKeys
        && seek is { IsCovering: false, Tested.Count: > 0, Indexes: [var chosen] }
        && indexes.Any(other => other != chosen && other.Columns[0] == chosen.Columns[0])
            ? KeysOf(seek).Call("Contains", Key)
            : null;

    public Expression Hidden(Clause clause)
    {
        if (clause.IsFlag || (clause.Column is null && clause.Branches.Count == 0)
            || !clause.Columns.Overlaps(_seekable))
        {
            return clause.Test;
        }

        // Adding 0 costs a scan less than a CASE does.
        return AsBound(clause) is { } range
            ? range.Update(Expression.Add(range.Left, Zero(range.Left.Type)), conversion: null, range.Right)
            : Expression.Equal(Conditions.NumberIf(clause.Test), Expression.Constant(1));
    }

    /// <summary>A column's range, closed and with bounds that a planner cannot see; null if it has no such form.</summary>
    public Expression? Opaque(IEnumerable<Clause> range)
    {
        List<BinaryExpression?> bounds = [.. range.Select(AsBound)];
        if (bounds is [{ Left: var column } only] && HoldsEveryInteger(column))
        {
            var isLower = only.NodeType is ExpressionType.GreaterThanOrEqual or ExpressionType.GreaterThan;
            var end = column.Type.NonNullable().GetField(isLower ? "MaxValue" : "MinValue")!.GetValue(null);
            bounds.Add(Expression.MakeBinary(
                isLower ? ExpressionType.LessThanOrEqual : ExpressionType.GreaterThanOrEqual,
                column,
                Trees.Parameter(end, column.Type)));
        }

        return bounds is [not null, not null]
            ? Trees.AllOf([.. bounds.Select(bound => bound!.Update(bound.Left, null, SqlFunctions.OpaqueOf(bound.Right)))])
            : null;
    }

    private static Expression Zero(Type type) =>
        Expression.Constant(Activator.CreateInstance(type.NonNullable()), type);

    // A model may map a number to a narrower column, for which the driver would refuse the type's largest value.
    private bool HoldsEveryInteger(Expression column) => column.Type.NonNullable() is var type
        && type != typeof(double) && source.Schema.MappingOf(column).Is(type == typeof(int) ? "integer" : "bigint");

    /// <summary>The clause as a bound on a column of plain numbers, to which adding 0 makes no difference.</summary>
    private BinaryExpression? AsBound(Clause clause) =>
        clause.Test is BinaryExpression { Method: null } range && !clause.IsEquality
        && table.Of(range.Left) is { } name && table.Table[name].GetTypeMapping().Converter is null
        && Type.GetTypeCode(range.Left.Type.NonNullable()) is TypeCode.Int32 or TypeCode.Int64 or TypeCode.Double
            ? range
            : null;

    /// <summary>One branch of an "or". An "or" inside it would not be sought, so each side of that becomes a branch.</summary>
    private Expression Branch(Clause[] clauses, Seek seek)
    {
        if (ThroughKeys(seek) is { } byKey)
        {
            return Trees.AllOf([.. clauses.Select(Hidden), byKey]);
        }

        var split = seek.Sought.FirstOrDefault(clause => SidesOf(clause).Count > 1);
        var rest = Trees.AllPresent(
            [.. clauses.Select(clause => clause == split ? Hidden(clause) : Of(clause, seek)), Sieving(seek)])!;
        return split is null ? rest : Trees.AnyOf([.. SidesOf(split).Select(side => Expression.AndAlso(side, rest))]);
    }

    // Equalities on one column are sought as a list.
    private List<Expression> SidesOf(Clause clause) => clause.IsEquality ? [] :
    [
        .. Trees.Operands(
            clause.IsFlag ? source.Schema.Database.SeekableFlag(clause.Test) : clause.Test,
            link => link.NodeType == ExpressionType.OrElse),
    ];

    private MethodCallExpression KeysOf(Seek seek)
    {
        var root = source.Query.Root();
        var row = root.Row();
        var onRow = new Substitution(node => node is ParameterExpression && node.Type == row.Type ? row : null);
        var test = Trees.AllOf([.. seek.Sought.Concat(seek.Tested).Select(clause => Of(clause, seek))]);
        return root.Where(row, onRow.Visit(test)).Select(row, onRow.Visit(Key));
    }
}
