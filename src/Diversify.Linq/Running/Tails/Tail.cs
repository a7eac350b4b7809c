namespace Diversify.Linq.Running;

/// <summary>Which trailing operators can run in SQL, and which have to.</summary>
internal static class Tail
{
    /// <summary>Whether an operator has no translation, or brings in a second ranked query whose order SQL would lose.</summary>
    public static bool NeedsMemory(MethodCallExpression call) =>
        call.IsLinq("Index", "Zip", "Chunk", "DistinctBy", "TakeWhile", "SkipWhile", "TakeLast", "SkipLast")
        || (call.IsLinq("Select", "Where", "SelectMany") && call.Arguments[1].AsLambda()?.Parameters.Count == 2)
        || call.Arguments.Skip(1).Any(argument => argument.IsPlanned());

    /// <summary>Whether a query ends in groups, whose rows SQL would put in no order.</summary>
    public static bool EndsInGroups(IReadOnlyList<MethodCallExpression> tail) =>
        tail is [.., var last] && last.IsLinq("GroupBy")
            && QueryCalls.SequenceElement(last.Type)!.Name == "IGrouping`2";

    /// <summary>
    /// How many of the first operators are sent to SQL over the winners' keys: up to the last that takes entities, compares
    /// text or reads another table. The rest take plain values, and run here, where they keep the order.
    /// </summary>
    public static int SqlLength(IReadOnlyList<MethodCallExpression> tail, QuerySource source)
    {
        var possible = tail.TakeWhile(call => call.IsLinq() && call.IsQuery() && !NeedsMemory(call) && !TakesList(call))
            .ToList();
        return Whole(tail, 1 + possible.FindLastIndex(call =>
            source.Entities.HoldsEntity(call.Arguments[0].ElementType())
            || (call.IsLinq("GroupBy") && call.Arguments[1].AsLambda()!.ReturnType == typeof(string))
            || call.Arguments.Skip(1).Any(argument => argument.Contains(node => node.IsQuery()))), possible.Count);
    }

    /// <summary>The longest length up to <paramref name="length"/> that ends neither in groups nor inside an ordering.</summary>
    public static int Whole(IReadOnlyList<MethodCallExpression> tail, int length, int longest)
    {
        bool IsOpen(int end) => end > 0 && (HoldsGroup(tail[end - 1]) || (end < tail.Count && tail[end].IsThenBy()));

        var extended = Enumerable.Range(length, longest - length + 1).FirstOrDefault(end => !IsOpen(end), -1);
        while (extended < 0 && IsOpen(length))
        {
            length--;
        }

        return extended < 0 ? length : extended;
    }

    /// <summary>Whether each row's results depend on that row alone, so that the winners can be sent in parts.</summary>
    public static bool IsRowByRow(MethodCallExpression call) =>
        call.IsLinq("Select", "Where", "SelectMany", "Join", "LeftJoin", "GroupJoin", "OfType", "Cast");

    private static bool TakesList(MethodCallExpression call) =>
        call.Arguments is [_, var other, ..] && other.AsLambda() is null && other.Type != typeof(int)
            && (!other.IsQuery() || other.Root() is ConstantExpression);

    private static bool HoldsGroup(MethodCallExpression call) =>
        call.ElementType() is var row && row.GenericTypeArguments.Prepend(row).Any(type => type.Name == "IGrouping`2");
}
