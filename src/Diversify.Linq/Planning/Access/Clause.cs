namespace Diversify.Linq.Planning;

/// <summary>One of the tests that a statement joins by "and", and what an index could do with it.</summary>
internal sealed class Clause
{
    private readonly TableColumns _table;

    private Clause(Expression test, TableColumns table, Database database)
    {
        (Test, _table) = (test, table);
        if (test.NodeType == ExpressionType.OrElse)
        {
            // A search form's "value == null || column == value" has one branch that counts.
            List<Clause[]> branches = [.. Trees.Operands(test, link => link.NodeType == ExpressionType.OrElse)
                .Where(branch => !(CapturedValues.TryPeek(branch, out var holds) && holds is false))
                .Select(branch => Split(branch, table, database))];
            var parts = branches.SelectMany(branch => branch).ToList();
            Column = parts.Select(part => part.Column).Distinct().ToList() is [var only] ? only : null;
            IsEquality = Column is not null && parts.TrueForAll(part => part.IsEquality);
            Branches = Column is null && branches.Count > 1 ? branches : [];
        }
        else if (Comparisons.Read(test) is var (kind, left, right))
        {
            Column = CapturedValues.IsValue(right) ? Seekable(left, database) : null;
            IsEquality = Column is not null && kind == ExpressionType.Equal;
        }
        else
        {
            var listed = Comparisons.ReadList(test) is var (list, item) && CapturedValues.IsValue(list) ? item : null;
            Column = listed is null ? table.Of(test) : Seekable(listed, database);
            IsFlag = Column is not null && listed is null;
            IsEquality = Column is not null && !(IsFlag && database.SeekableFlag(test) != test);
        }
    }

    public Expression Test { get; }

    /// <summary>The column by which an index can find its rows; null if there is none.</summary>
    public string? Column { get; }

    /// <summary>Whether it names single values, after which an index is still in the order of its next column.</summary>
    public bool IsEquality { get; }

    /// <summary>Whether it is a Boolean column by itself.</summary>
    public bool IsFlag { get; }

    /// <summary>The alternatives of an "or" over several columns, each of which may have an index of its own.</summary>
    public IReadOnlyList<Clause[]> Branches { get; } = [];

    public HashSet<string> Columns => field ??= Column is null ? _table.In(Test) : [Column];

    public bool ReadsOtherRows => Column is null && _table.ReadsOtherRows(Test);

    public static Clause[] Split(Expression? test, TableColumns table, Database database) =>
        test is null ? [] : [.. Trees.Conjuncts(test).Select(part => new Clause(part, table, database))];

    // A cast to a wider whole number, as C# writes for enums and shorts, is no cast in SQL.
    private string? Seekable(Expression value, Database database)
    {
        var bare = value.Type.NonNullable() == typeof(int) || value.Type.NonNullable() == typeof(long)
            ? value.WithoutCasts()
            : value;
        return _table.Of(bare) is { } name && database.ComparesByValue(_table.Table[name].StoredType())
            ? name
            : null;
    }
}
