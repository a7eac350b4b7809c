using Pgvector;
using Pgvector.EntityFrameworkCore;

namespace Diversify.Linq.Tests.Selecting;

/// <summary>Checks the SQL of the documented query, which needs no server.</summary>
public class PgvectorSqlTests
{
    [Fact]
    public void The_pool_is_taken_in_the_form_that_an_index_serves()
    {
        using var db = new PassagesDb();
        var question = new Vector("[1,0,0]");

        var sql = db.Set<Passage>()
            .OrderBy(p => p.Embedding.CosineDistance(question)).Take(200)
            .RankBy(p => 1 - p.Embedding.CosineDistance(question))
            .Diversify(10, Strategy.Mmr(0.3), Similarity.For<Passage>().Vector(p => p.Embedding.Memory))
            .ToQueryString();

        Assert.Matches(@"ORDER BY \w+\.""Embedding"" <=> @\w+\s+LIMIT @", sql);
        Assert.Matches(@"(?m)^SELECT \w+\.""Id"", \w+\.""Embedding"", .*<=>", sql);
    }

    public class Passage
    {
        public int Id { get; set; }

        public Vector? Embedding { get; set; }
    }

    private sealed class PassagesDb : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder
            .AmongMany().UseNpgsql(npgsql => npgsql.UseVector())
            .ConfigureWarnings(warnings => warnings.Log(Microsoft.EntityFrameworkCore.Diagnostics.CoreEventId.ManyServiceProvidersCreatedWarning))
            .UseDiversify();

        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Passage>();
    }
}
