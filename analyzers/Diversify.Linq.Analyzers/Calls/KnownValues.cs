using System.Globalization;
using Diversify.Linq.Generators.Reading;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Diversify.Linq.Analyzers.Calls;

/// <summary>What can be said for certain about a value, from its own method alone.</summary>
internal static class KnownValues
{
    /// <summary>Looks through built-in conversions, and through locals that are assigned only where they are declared.</summary>
    public static IOperation? Origin(IOperation? value)
    {
        value = Unconverted(value);
        while (value is ILocalReferenceOperation local && OnlyValueOf(local) is { } initial)
        {
            value = Unconverted(initial);
        }

        return value;
    }

    /// <summary>The value, if it is a constant number.</summary>
    public static double? Number(IOperation? number) =>
        Unlifted(number) is { ConstantValue: { HasValue: true, Value: { } value }, Type: { } type } && type.IsPlainNumber()
            ? Convert.ToDouble(value, CultureInfo.InvariantCulture)
            : null;

    /// <summary>The items of a collection that is written in place; none otherwise, since a variable's may be changed.</summary>
    public static IEnumerable<IOperation> Items(IOperation? collection) => Unconverted(collection) switch
    {
        ICollectionExpressionOperation items when KeepsEveryItem(items.Type) => items.Elements,
        IArrayCreationOperation { Initializer: { } items } => items.ElementValues,
        _ => [],
    };

    /// <summary>The number of items in a collection, or null.</summary>
    public static int? Count(IOperation? collection)
    {
        collection = Unconverted(collection);

        // An array keeps its length. Anything else might be changed by any other use of it.
        while (collection is ILocalReferenceOperation local && (local.Type is IArrayTypeSymbol || UsesOf(local).Count() == 1) && OnlyValueOf(local) is { } initial)
        {
            collection = Unconverted(initial);
        }

        return collection switch
        {
            ICollectionExpressionOperation items when KeepsEveryItem(items.Type) && !items.Elements.OfType<ISpreadOperation>().Any() => items.Elements.Length,
            IArrayCreationOperation { Initializer: { } items } => items.ElementValues.Length,
            IObjectCreationOperation { Arguments.IsEmpty: true, Initializer: { } items } list when KeepsEveryItem(list.Type) => items.Initializers.OfType<IInvocationOperation>().Count(),
            _ => null,
        };
    }

    // A constant stops being one when it is converted to a nullable type.
    private static IOperation? Unlifted(IOperation? value) =>
        value is IConversionOperation { Conversion: { IsImplicit: true, IsUserDefined: false }, Type: { } type } conversion
        && type.IsNullableValue()
            ? Unlifted(conversion.Operand)
            : value;

    // A set may drop repeats.
    private static bool KeepsEveryItem(ITypeSymbol? type) => type is IArrayTypeSymbol or { TypeKind: TypeKind.Interface } or { Name: "List" or "ImmutableArray" };

    private static IOperation? Unconverted(IOperation? value) => value switch
    {
        IConversionOperation { OperatorMethod: null } conversion => Unconverted(conversion.Operand),
        ITranslatedQueryOperation query => Unconverted(query.Operation),
        _ => value,
    };

    private static IOperation? OnlyValueOf(ILocalReferenceOperation reference) =>
        reference.Local.IsRef || UsesOf(reference).Any(MayWrite)
            ? null
            : Everything(reference).OfType<IVariableDeclaratorOperation>()
                .FirstOrDefault(declarator => SymbolEqualityComparer.Default.Equals(declarator.Symbol, reference.Local) && declarator.Syntax.Span.End <= reference.Syntax.SpanStart)
                ?.Initializer?.Value;

    private static IEnumerable<ILocalReferenceOperation> UsesOf(ILocalReferenceOperation reference) =>
        Everything(reference).OfType<ILocalReferenceOperation>().Where(use => SymbolEqualityComparer.Default.Equals(use.Local, reference.Local));

    private static bool MayWrite(ILocalReferenceOperation use) =>
        use.Syntax.Parent is RefExpressionSyntax
        || use.Parent is ITupleOperation or IArgumentOperation { Parameter.RefKind: not RefKind.None }
        || (use.Parent is IAssignmentOperation assignment && assignment.Target == use);

    private static IEnumerable<IOperation> Everything(IOperation operation)
    {
        while (operation.Parent is { } parent)
        {
            operation = parent;
        }

        return operation.Descendants();
    }
}
