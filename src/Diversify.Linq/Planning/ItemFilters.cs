namespace Diversify.Linq.Planning;

/// <summary>A filter on the item alone gives the same rows before a ranking as after it, and there SQL can run it.</summary>
internal static class ItemFilters
{
    /// <summary>The tests of the first steps, as far as they are such filters.</summary>
    public static List<Expression> Leading(IEnumerable<Step> steps, QuerySource source) => source.IsList ? [] :
    [
        .. steps.Select(step => step.Kind == StepKind.Filter ? RowLambda.OverItem(step.Lambda, source.Item) : null)
            .TakeWhile(test => test is not null && !source.Schema.IsOnlyInCode(test))
            .Select(test => source.Schema.Test(test!)),
    ];
}
