using System.Linq.Expressions;
using Playground.Queries;

namespace Playground.Views;

/// <summary>A condition, checked against a table and ready to run.</summary>
/// <param name="Degree">Its lambda, and the C# of the lambda's body.</param>
/// <param name="Samples">Made-up rows that trace its degree, each with its position on a chart.</param>
/// <param name="Declaration">Lines of C# that must come before the query.</param>
internal sealed record Criterion<T>(
    Coded<Expression<Func<T, Degree>>> Degree,
    IEnumerable<(double Position, T Row)> Samples,
    string Declaration = "")
{
    /// <summary>Pairs of position and degree. The library computes each.</summary>
    public double[][] Curve()
    {
        var degree = Degree.Value.Compile(preferInterpretation: true);
        return [.. Samples.Select(sample => new[] { sample.Position, degree(sample.Row).Value })];
    }
}
