namespace Diversify.Linq.Running;

/// <summary>How a statement was meant to find its rows, for an explanation.</summary>
internal interface IStatementPlan
{
    /// <summary>About how many rows pass its conditions.</summary>
    double? Passing { get; }

    string Describe();
}
