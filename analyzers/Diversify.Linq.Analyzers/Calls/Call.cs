using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Diversify.Linq.Analyzers.Calls;

/// <summary>A method call, seen by parameter name, so that argument order and call form make no difference.</summary>
internal sealed class Call(IInvocationOperation operation)
{
    public IInvocationOperation Operation => operation;

    public IMethodSymbol Method => operation.TargetMethod;

    public string Name => Method.Name;

    /// <summary>Whether the method is the library's. Overloads and classes may come and go; names of methods and parameters stay.</summary>
    public bool IsOurs => Method.ContainingAssembly?.Name is "Diversify.Linq" or "Diversify.Linq.Core" && IsIn("Diversify.Linq");

    /// <summary>What the method is called on.</summary>
    public IOperation? Source => Method.IsExtensionMethod ? operation.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == 0)?.Value : operation.Instance;

    /// <summary>The method's name where it is called: underlining the whole call would underline the whole query.</summary>
    public Location NameLocation => operation.Syntax switch
    {
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax member } => member.Name.GetLocation(),
        InvocationExpressionSyntax call => call.Expression.GetLocation(),
        var clause => clause.GetLocation(),
    };

    /// <summary>The call whose result this value certainly is, or null.</summary>
    public static Call? Behind(IOperation? value) => KnownValues.Origin(value) is IInvocationOperation call ? new Call(call) : null;

    public bool Is(params string[] names) => names.Contains(Name) && IsOurs;

    public bool IsIn(string @namespace) => Method.ContainingNamespace?.ToDisplayString() == @namespace;

    /// <summary>The argument for a parameter, written or defaulted.</summary>
    public IOperation? Argument(string parameter) => operation.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == parameter)?.Value;

    /// <summary>Whether the argument is left out or is null.</summary>
    public bool Omits(string parameter) => Argument(parameter) is { } value && (value.ConstantValue is { HasValue: true, Value: null } || value is IDefaultValueOperation);

    /// <summary>The argument, if it is a constant number.</summary>
    public double? Number(string parameter) => KnownValues.Number(Argument(parameter));

    /// <summary>The argument, if it is a constant Boolean.</summary>
    public bool? Flag(string parameter) => Argument(parameter)?.ConstantValue is { HasValue: true, Value: bool flag } ? flag : null;
}
