namespace Diversify.Linq.Tests;

public class ChosenStoresTests
{
    [Theory]
    [InlineData(" sqlite, LIST,", false, "List,Sqlite")]
    [InlineData("Sqlite", true, "List,InMemory,Sqlite,DuckDb,PostgreSql,MariaDb,MySql")]
    [InlineData("", false, "List,InMemory,Sqlite,DuckDb,PostgreSql,MariaDb,MySql")]
    public void The_named_stores_are_chosen_except_under_CI(string text, bool isUnderCi, string chosen) =>
        Assert.Equal(chosen.Split(','), ChosenStores.All.Where(new ChosenStores(text, isUnderCi).Has));

    [Fact]
    public void An_unknown_name_is_refused_with_the_known_ones() => Assert.Matches(
        "DIVERSIFY_STORES names 'Postgres'.*PostgreSql",
        Assert.Throws<InvalidOperationException>(() => new ChosenStores("Sqlite,Postgres", isUnderCi: false)).Message);

    [Fact]
    public void Every_store_can_be_chosen() => Assert.Empty(Enum.GetNames<Store>().Except(ChosenStores.All));
}
