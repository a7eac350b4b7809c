using Diversify.Linq.Databases;
using Diversify.Linq.Model;
using Diversify.Linq.Planning;
using Diversify.Linq.Running;

namespace Diversify.Linq.Tests.Planning;

/// <summary>Reads and sets what the planner believes of a table.</summary>
internal static class KnownFacts
{
    public static TableMemory Of<T>(DbContext db) => Of(db, typeof(T));

    public static TableMemory Of(DbContext db, Type entity) =>
        StatisticsStore.For(db, StoredTable.Of(db.Model.FindEntityType(entity)!)!, Database.Of(db.Model));

    /// <summary>Holds until the next call.</summary>
    public static void Believe(this TableMemory memory, TableFacts facts)
    {
        memory.Facts = facts;
        memory.CheckAfter(TimeSpan.FromDays(1));
    }

    /// <summary>A million rows like the first few that are stored, with an index on each column.</summary>
    public static TableFacts Inflated(DbContext db, IQueryable set, int sampled = 400)
    {
        var table = SourceTable.Of(new QuerySource(set.Expression))!;
        var entity = table.Entity;
        var names = entity.GetFlattenedProperties().Select(table.NameOf).OfType<string>();
        var columns = table.ToSample(names, new()).ToList();
        using var sql = new DirectSql(db, isAsync: false, default);
        var list = string.Join(", ", columns.Select(column => sql.Name(column.Name)));
        var read = QueryRun.Completed(
            TableSample.ReadAsync(sql, $"SELECT {list} FROM {sql.Name(table.Stored)} LIMIT {sampled}", columns));
        var singles = columns.Select(column => new StoredIndex(column.Name, [column.Name]));
        var pairs = columns.Zip(columns.Skip(1), (a, b) => new StoredIndex(a.Name + b.Name, [a.Name, b.Name]));
        return new() { Rows = 1e6, Sample = read.Sample, Indexes = [.. singles, .. pairs] };
    }

    public static TableFacts WithValues(this TableFacts facts, Func<double, double> change) => facts with
    {
        Sample = facts.Sample! with
        {
            Columns = facts.Sample.Columns.ToDictionary(
                column => column.Key, column => column.Value?.Select(change).ToArray()),
        },
    };
}
