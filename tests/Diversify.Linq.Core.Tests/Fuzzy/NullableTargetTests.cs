namespace Diversify.Linq.Core.Tests;

public class NullableTargetTests
{
    private static readonly DateTime Noon = new(2024, 2, 28, 12, 0, 0);
    private static readonly TimeSpan FourDays = TimeSpan.FromDays(4);

    [Theory]
    [InlineData(9, 10, 0.75, 1, 0.75)]
    [InlineData(12, 10, 0.5, 0.5, 1)]
    [InlineData(null, 10, 0, 0, 0)]
    [InlineData(9, null, 1, 1, 1)]
    [InlineData(null, null, 1, 1, 1)]
    public void One_target(int? value, int? target, double about, double atMost, double atLeast)
    {
        double[] expected = [about, atMost, atLeast];
        var (money, time, moment) = ((decimal?)target, Day(value), Day(target));

        Assert.Equal(expected, Values(value.IsAbout(target, 4), value.IsAtMost(target, 4), value.IsAtLeast(target, 4)));
        Assert.Equal(expected, Values(value.IsAbout(money, 4), value.IsAtMost(money, 4), value.IsAtLeast(money, 4)));
        Assert.Equal(expected, Values(time.IsAbout(moment, FourDays), time.IsAtMost(moment, FourDays), time.IsAtLeast(moment, FourDays)));
        if ((value, time) is ({ } number, { } date))
        {
            Assert.Equal(expected, Values(number.IsAbout(target, 4), number.IsAtMost(target, 4), number.IsAtLeast(target, 4)));
            Assert.Equal(expected, Values(number.IsAbout(money, 4), number.IsAtMost(money, 4), number.IsAtLeast(money, 4)));
            Assert.Equal(expected, Values(date.IsAbout(moment, FourDays), date.IsAtMost(moment, FourDays), date.IsAtLeast(moment, FourDays)));
        }
    }

    [Theory]
    [InlineData(9, 10, 20, 0.75)]
    [InlineData(9, null, 20, 1)]
    [InlineData(22, null, 20, 0.5)]
    [InlineData(9, 10, null, 0.75)]
    [InlineData(99, 10, null, 1)]
    [InlineData(null, 10, null, 0)]
    [InlineData(null, null, null, 1)]
    public void A_null_bound_leaves_its_side_open(int? value, int? low, int? high, double expected)
    {
        Assert.Equal(expected, value.IsBetween(low, high, 4).Value);
        Assert.Equal(expected, value.IsBetween((decimal?)low, high, 4).Value);
        Assert.Equal(expected, Day(value).IsBetween(Day(low), Day(high), FourDays).Value);
        if (value is { } number)
        {
            Assert.Equal(expected, number.IsBetween(low, high, 4).Value);
            Assert.Equal(expected, number.IsBetween((decimal?)low, high, 4).Value);
            Assert.Equal(expected, Noon.AddDays(number).IsBetween(Day(low), Day(high), FourDays).Value);
        }
    }

    [Fact]
    public void Wrong_arguments_are_named_even_beside_a_null()
    {
        Assert.Throws<ArgumentOutOfRangeException>("tolerance", () => 1.IsAbout((int?)null, -1));
        Assert.Throws<ArgumentOutOfRangeException>("target", () => 1.IsAbout((double?)double.NaN, 1));
        Assert.Throws<ArgumentOutOfRangeException>("low", () => 1.IsBetween(double.NaN, (int?)null, 1));
        Assert.Throws<ArgumentOutOfRangeException>("high", () => 1.IsBetween((int?)null, double.NaN, 1));
    }

    private static DateTime? Day(int? days) => days is { } count ? Noon.AddDays(count) : null;

    private static double[] Values(params Degree[] degrees) => [.. degrees.Select(degree => degree.Value)];
}
