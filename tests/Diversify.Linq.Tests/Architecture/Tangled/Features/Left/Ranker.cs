namespace Diversify.Linq.Tests.Architecture.Tangled;

internal static class Ranker
{
    public static Func<object> Rank(Row row) => () => row.IsSmall ? Enum.GetValues<Mode>() : row;
}
