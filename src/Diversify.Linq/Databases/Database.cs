using System.Collections.Concurrent;
using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>How one kind of database differs. This class assumes the least, and serves any provider that has none of its own.</summary>
internal class Database
{
    private static readonly ConcurrentDictionary<Type, Database> ByService = new();

    protected Database()
    {
    }

    /// <summary>LINQ to Objects.</summary>
    public static Database List { get; } = new InProcessDatabase();

    public static Database Generic { get; } = new();

    /// <summary>What to call it in an error.</summary>
    public virtual string Name => "This database";

    /// <summary>Whether .NET evaluates the query, on the values that the application sees and not on stored ones.</summary>
    public virtual bool RunsInProcess => false;

    public virtual bool SortsNullLowest => false;

    /// <summary>Whether it has LEAST and GREATEST, and a NaN that sorts highest or does not exist.</summary>
    public virtual bool CanClamp => false;

    /// <summary>Whether it does arithmetic on doubles step by step as written, so that it agrees with .NET to the last bit.</summary>
    public virtual bool ComputesAsDotNet => false;

    /// <summary>Whether a statement takes so few parameters that numbers which rarely change are better written in.</summary>
    public virtual bool HasFewParameters => false;

    /// <summary>Whether a list of any length can be sent in one statement.</summary>
    public virtual bool TakesLists => false;

    /// <summary>Whether its provider writes a captured list into the SQL, and cannot send one as a parameter.</summary>
    public virtual bool InlinesLists => false;

    /// <summary>Whether a subquery in a FROM inside another subquery can read the outer row.</summary>
    public virtual bool CorrelatesDerivedTables => true;

    /// <summary>Whether it takes a number such as 1.0 for a decimal or an integer, which its driver then cannot read as a double.</summary>
    public virtual bool TypesNumbersByValue => false;

    /// <summary>Whether a subquery of a group can lose its rows where the planner knows that there is just one.</summary>
    public virtual bool MisreadsGroupOfOne => false;

    /// <summary>Whether a subquery in FROM can read the row that it is joined to.</summary>
    public virtual bool HasLateralJoins => true;

    /// <summary>By what share of its size a <see cref="float"/> that is read may differ from the stored one.</summary>
    public virtual double FloatError => 1.2e-7;

    /// <summary>The collation to look for a substring under, where a column's own may refuse to; otherwise null.</summary>
    public virtual string? SubstringCollation => null;

    /// <summary>Null if nothing can be asked of its tables.</summary>
    public virtual Catalogue? Catalogue => null;

    /// <summary>Whether its provider joins a group's strings in SQL, however long the result is.</summary>
    public virtual bool JoinsStrings => false;

    /// <summary>Null unless it can hold a text index.</summary>
    public virtual IndexCatalogue? Indexes => null;

    public virtual Costs Costs { get; } =
        new(Visit: 0.06, Score: 0.14, Entry: 0.04, Lookup: 0.6, Stream: 1, Draw: 3, Statement: 350);

    /// <summary>Whether its planner takes any index that fits, however wide the range.</summary>
    public virtual bool PlansByRule => false;

    public virtual GroupingCosts Grouping => GroupingCosts.ByHashing;

    /// <summary>
    /// Whether it finds each row only when the reader asks for it, so that to stop reading is to stop the work.
    /// </summary>
    public virtual bool FindsRowsOnDemand => false;

    public virtual MethodInfo Power => new Func<double, double, double>(Math.Pow).Method;

    public virtual MethodInfo Root => new Func<double, double>(Math.Sqrt).Method;

    public virtual MethodInfo Arcsine => new Func<double, double>(Math.Asin).Method;

    public static Database Of(IModel model) => OfService(model.GetModelDependencies().TypeMappingSource);

    /// <summary>The database of the provider that one of EF's services came from.</summary>
    public static Database OfService(object service) => ByService.GetOrAdd(service.GetType(), static type =>
    {
        bool Is(string name) => type.FullName!.Contains(name, StringComparison.OrdinalIgnoreCase);
        return Is("Sqlite") ? new SqliteDatabase()
            : Is("Npgsql") ? new PostgreSqlDatabase()
            : Is("DuckDB") ? new DuckDbDatabase()
            : Is("SqlServer") ? new SqlServerDatabase()
            : Is("MySql.EntityFrameworkCore") ? new OracleMySqlDatabase()
            : Is("MySql") ? new MySqlDatabase()
            : Is("InMemory") ? List
            : Generic;
    });

    /// <summary>Adds a zero that is a double, where a score made of plain numbers alone would not be read as one.</summary>
    public virtual Expression ReadAsDouble(Expression score, bool takesParameters = true)
    {
        if (!TypesNumbersByValue)
        {
            return score;
        }

        Expression zero = takesParameters
            ? Expression.Call(typeof(EF), nameof(EF.Parameter), [typeof(int)], Trees.Parameter(0))
            : Expression.Constant(0);
        return Expression.Add(score, Expression.Convert(zero, typeof(double)));
    }

    /// <summary>The caller's arithmetic, written so that the database computes what .NET does: 7 / 2 is 3, as is <c>(int)3.7</c>.</summary>
    public virtual Expression Arithmetic(Expression node) => node;

    /// <summary>A number as a <c>double?</c>.</summary>
    public virtual Expression CastToDouble(Expression number) => number.ConvertTo(typeof(double?));

    /// <summary>A captured list of any length, in a form that takes at most one parameter.</summary>
    public virtual Expression WholeList(Expression list, DbContext? context) =>
        InlinesLists ? list : Expression.Call(typeof(EF), nameof(EF.Parameter), [list.Type], list);

    /// <summary>Whether the entries of every index hold the table's integer key.</summary>
    public virtual bool IndexesHold(string key, IReadOnlyList<StoredIndex> indexes) => false;

    /// <summary>Whether it plans a seek better if it cannot see the bounds of its range.</summary>
    /// <param name="share">The share of the table in that range, most of which the index's other columns rule out.</param>
    /// <param name="cost">The seek's microseconds.</param>
    public virtual bool OverratesRange(double share, double cost) => false;

    /// <summary>Whether an error in reading a value says that it is a date such as 0000-00-00, which counts as the earliest.</summary>
    public virtual bool IsZeroDate(Exception error) => false;

    /// <summary>Whether an open connection is in a transaction that EF does not know of. In doubt, it is.</summary>
    public virtual ValueTask<bool> IsInTransactionAsync(DirectSql sql) => new(true);

    /// <summary>
    /// Names the rows that this connection finds under some tables' names, where a session can change that. Null if it may not see
    /// them all, as under row-level security.
    /// </summary>
    public virtual ValueTask<string?> ScopeAsync(DirectSql sql, IReadOnlyList<ITable> tables) => new("");

    /// <summary>The first of some tables that is really a view, whose rows may depend on who asks; null if none is known to be.</summary>
    public virtual ValueTask<string?> FindViewAsync(DirectSql sql, IReadOnlyList<ITable> tables) => default;

    /// <summary>Whether a column of text is known to hold two texts equal only if they are the same.</summary>
    public virtual ValueTask<bool> IsOrdinalAsync(DirectSql sql, IColumn column) => default;

    /// <summary>Whether each connection to this address has a database of its own.</summary>
    public virtual bool BelongsToConnection(string connectionString) => false;

    /// <summary>A test that every row with a Boolean column set passes, and that an index on it serves.</summary>
    public virtual Expression SeekableFlag(Expression flag) => flag;

    /// <summary>Whether a column of this type compares by its value, which is not so for numbers and times that are held as text.</summary>
    public virtual bool ComparesByValue(Type type) => true;

    /// <summary>What to sort by in place of a value that it cannot sort; null if it can.</summary>
    /// <param name="value">The value.</param>
    /// <param name="mapping">The mapping of its column, if it is one.</param>
    /// <param name="hasFunctions">Whether <see cref="SqlFunctions"/> translate.</param>
    public virtual Expression[]? SortKeysFor(Expression value, RelationalTypeMapping? mapping, bool hasFunctions) =>
        mapping.Is("xml", "json") ? [AsText(value)] : null;

    /// <summary>A number made of conditions, in a form that it will sort by even if EF reduces it to a constant.</summary>
    public virtual Expression Sortable(Expression number) => number;

    /// <summary>Orders numbers from the highest down, with null and NaN last; null if it cannot.</summary>
    public virtual SortKey? HighestFirst(Expression number) => SortsNullLowest ? new SortKey(number, Descending: true) : null;

    /// <summary>A test that a number is neither null nor NaN.</summary>
    /// <param name="number">The number.</param>
    /// <param name="parameter">Makes a parameter of a value; null where only constants can be written.</param>
    public virtual Expression IsNumber(Expression number, Func<double, Expression>? parameter) =>
        Expression.Not(Trees.IsNull(number));

    /// <summary>
    /// EF does not cast a double that is stored as something else, such as <c>decimal(3,1)</c>, and so rounds the
    /// numbers beside it.
    /// </summary>
    public virtual bool NeedsOwnCast(Type type, RelationalTypeMapping mapping) =>
        type == typeof(double) && mapping.Is("decimal", "numeric", "real", "float4");

    /// <summary>Whether a column whose type is an enum, with no converter, holds the members' numbers.</summary>
    public virtual bool HoldsEnumAsNumber(CoreTypeMapping mapping) => true;

    /// <summary>A bound for a column of dates, with the kind that the driver wants; null if the column cannot hold it.</summary>
    public virtual DateTime? TimeBound(DateTime time, RelationalTypeMapping? mapping) =>
        DateTime.SpecifyKind(time, DateTimeKind.Unspecified);

    /// <summary>What the driver does to a stored date as it reads it; null if it leaves the clock time alone.</summary>
    public virtual Func<object?, object?>? TimeChangeOnReading(RelationalTypeMapping mapping) => null;

    /// <summary>The other form in which a key of this type may be stored, as a parameter; null if there is none.</summary>
    public virtual Func<object, Expression>? OtherKeyForm(Type type) => null;

    /// <summary>What to do about a failure of EF's translation, if this database is its cause.</summary>
    public virtual string? RemedyFor(string message) => null;

    public virtual SqlExpression AsDouble(Sql sql, SqlExpression number) => sql.Cast<double>(number);

    /// <summary>The whole microseconds in a date or time, on the <see cref="NumberLine"/>.</summary>
    public virtual SqlExpression Microseconds(Sql sql, SqlExpression time, Type type) => throw new NotSupportedException(
        "Degrees on dates and times translate on SQLite, PostgreSQL, DuckDB, SQL Server, MariaDB and MySQL. "
        + "On this database, apply the degree to a number such as the year.");

    protected static Expression AsText(Expression value) => value.Type == typeof(string)
        ? Expression.Call(typeof(string), nameof(string.Concat), null, value, Expression.Constant(""))
        : value.ConvertTo(typeof(object)).ConvertTo(typeof(string));

    protected static bool IsTimeOfDay(Type type) => type == typeof(TimeOnly) || type == typeof(TimeSpan);
}
