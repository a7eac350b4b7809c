namespace Diversify.Linq.Running;

/// <summary>What a statement is for, and how it was meant to find its rows.</summary>
/// <param name="Text">It goes in the statement's tag, so it must hold no value.</param>
/// <param name="Plan">Null if it was left to the database.</param>
/// <param name="MostRows">How many rows it returns at most.</param>
internal readonly record struct Purpose(string Text, IStatementPlan? Plan = null, int MostRows = Page.All)
{
    public static implicit operator Purpose(string text) => new(text);
}

/// <summary>How a statement was meant to find its rows, for an explanation.</summary>
internal interface IStatementPlan
{
    /// <summary>About how many rows pass its conditions.</summary>
    double? Passing { get; }

    string Describe();
}
