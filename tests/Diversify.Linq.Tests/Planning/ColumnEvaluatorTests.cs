using System.Linq.Expressions;
using Diversify.Linq.Planning;

namespace Diversify.Linq.Tests.Planning;

/// <summary>The evaluator gives what compiled C# gives, to the last bit, or declines.</summary>
public class ColumnEvaluatorTests
{
    private const long Large = 1L << 53;

    private static readonly DateTime Noon = new(2024, 5, 1, 12, 0, 0);
    private static readonly ParameterExpression Row = Expression.Parameter(typeof(Cells), "row");

    private static readonly Cells[] Rows = [.. Enumerable.Range(0, 200).Select(seed => new Random(seed)).Select(random => new Cells(
        random.Next(-9, 10),
        random.Next(4) == 0 ? null : random.Next(-3, 4),
        Large - random.Next(1, 4),
        random.Next(4) == 0 ? null : (random.NextDouble() * 20) - 10,
        random.Next(-300, 300) / 100m,
        random.Next(8) / 10f,
        Noon.AddMicroseconds(random.Next(-2, 3)),
        (DayOfWeek)random.Next(7),
        random.Next(2) == 0))];

    private static readonly ColumnEvaluator Evaluator = new(new Store());

    [Fact]
    public void Tests_that_a_double_could_get_wrong()
    {
        var (sooner, later, some) = (Noon.AddTicks(-1), Noon.AddTicks(1), new int?[] { 1, null });
        Expression<Func<Cells, bool>>[] tests =
        [
            x => x.Whole / 2 == 1, x => (int)(x.Whole * 0.4) == -1, x => x.Whole % 4 == -1, x => x.Maybe == x.Maybe * 1,
            x => x.Maybe != 2, x => !(x.Maybe < 1), x => x.Maybe.HasValue && x.Maybe.Value > x.Whole, x => some.Contains(x.Maybe),
            x => x.Big < Large + 1, x => x.Big == Large - 1, x => x.Big <= long.MaxValue, x => x.Price >= 1.10m,
            x => x.Price < 0.5000000000000000000001m, x => x.Price > 0.4999999999999999999999m, x => x.Price == 0.5000000000000000000001m,
            x => x.Share > 0.3f, x => x.Share > 0.3, x => x.Time > sooner, x => x.Time >= later, x => x.Time == later,
            x => x.Time < later, x => x.Day >= DayOfWeek.Friday, x => !x.Flag || (x.Real ?? 3) > 2,
        ];

        Assert.All(tests, test =>
        {
            var passing = Evaluator.RowsPassing(test.Body);
            Assert.NotNull(passing);
            Assert.Equal(Rows.Select(test.Compile()), Rows.Select((_, row) => passing[row]));
        });
    }

    [Fact]
    public void It_declines_what_it_cannot_repeat()
    {
        Expression<Func<Cells, bool>>[] tests =
        [
            x => x.Big + 5 > 0, x => x.Whole * 1_000_000_000 > 0, x => (byte)x.Whole > 3, x => x.Price / 3 > 0.1m,
            x => x.Share * 3 > 0.9f, x => (float)x.Real > 1, x => x.Time.Hour == 12, x => Math.Round((double)x.Whole) > 0,
        ];

        Assert.All(tests, test => Assert.Null(Evaluator.RowsPassing(test.Body)));
    }

    [Fact]
    public void Generated_arithmetic_is_exact()
    {
        var (values, computed) = (new double[Rows.Length], 0);
        for (var seed = 0; seed < 300; seed++)
        {
            var number = Expression.Convert(Generate(new Random(seed), depth: 4), typeof(double?));
            if (Evaluator.TryRead(number, values))
            {
                var compiled = Expression.Lambda<Func<Cells, double?>>(number, Row).Compile(preferInterpretation: true);
                Assert.True(Rows.Select(row => compiled(row) ?? double.NaN).SequenceEqual(values), $"Seed {seed}: {number}");
                computed++;
            }
        }

        Assert.InRange(computed, 250, 300);
    }

    private static Expression Generate(Random random, int depth)
    {
        var type = new[] { typeof(int?), typeof(long?), typeof(double?) }[random.Next(3)];
        Expression Of(Expression value) => Expression.Convert(value, type);
        Expression Part() => Of(Generate(random, depth - 1));
        return (depth == 0 ? random.Next(2) : random.Next(2, 10)) switch
        {
            0 => Expression.Property(Row, new[] { "Whole", "Maybe", "Real", "Price", "Share" }[random.Next(5)]),
            1 => Expression.Constant(random.Next(-5, 6)),
            2 => Expression.Add(Part(), Part()),
            3 => Expression.Subtract(Part(), Expression.Negate(Part())),
            4 => Expression.Multiply(Part(), Part()),
            5 => Expression.Divide(Part(), Of(Expression.Constant(random.Next(2, 8)))),
            6 => Expression.Modulo(Part(), Of(Expression.Constant(random.Next(2, 8)))),
            7 => Expression.Coalesce(Part(), Part()),
            8 => Expression.Call(typeof(Math), random.Next(2) == 0 ? "Sin" : "Abs", null, Expression.Coalesce(
                Expression.Convert(Part(), typeof(double?)), Expression.Constant(1.0))),
            _ => Expression.Condition(
                Expression.MakeBinary(random.Next(2) == 0 ? ExpressionType.NotEqual : ExpressionType.LessThan, Part(), Part()), Part(), Part()),
        };
    }

    private sealed record Cells(
        int Whole, int? Maybe, long Big, double? Real, decimal Price, float Share, DateTime Time, DayOfWeek Day, bool Flag);

    private sealed class Store : IColumnStore
    {
        public int Count => Rows.Length;

        public ColumnVector Find(Expression node) => node is MemberExpression { Expression: ParameterExpression } column
            ? new(
                [.. Rows.Select(row => Bound.Of(typeof(Cells).GetProperty(column.Member.Name).GetValue(row)).Value.Nearest)],
                Nullable.GetUnderlyingType(column.Type) ?? column.Type,
                Bound.Of)
            : null;
    }
}
