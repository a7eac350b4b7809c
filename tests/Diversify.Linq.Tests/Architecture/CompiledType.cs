using System.Reflection;
using System.Reflection.Emit;

namespace Diversify.Linq.Tests.Architecture;

/// <summary>All that a type names in its signatures, attributes and IL, with its nested types and lambdas.</summary>
/// <remarks>A numeric constant is copied to where it is used, so that use leaves no trace here.</remarks>
internal sealed class CompiledType
{
    public const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value, code => code.OperandType);

    public CompiledType(Type type, string folder)
    {
        (Type, Folder) = (type, folder);
        Declare(type);
    }

    public Type Type { get; }

    public string Folder { get; }

    /// <summary>Outermost types, and generic ones as their definitions.</summary>
    public HashSet<Type> Uses { get; } = [];

    public HashSet<string> Strings { get; } = [];

    public HashSet<string> Identifiers { get; } = [];

    private void Declare(MemberInfo member)
    {
        Use(member);
        foreach (var attribute in member.CustomAttributes)
        {
            Use(attribute.AttributeType);
            UseAll(attribute.ConstructorArguments.Select(argument => argument.Value).OfType<Type>());
        }

        if (member is Type type)
        {
            UseAll([type.BaseType, .. type.GetInterfaces(), .. ConstraintsOf(type.GetGenericArguments())]);
            Array.ForEach(type.GetMembers(Declared), Declare);
        }
        else if (member is MethodBase method)
        {
            var parameters = method.IsGenericMethod ? method.GetGenericArguments() : [];
            UseAll(ConstraintsOf(parameters));
            ReadBody(method, parameters);
        }
    }

    private static IEnumerable<Type> ConstraintsOf(Type[] parameters) =>
        parameters.SelectMany(parameter => parameter.GetGenericParameterConstraints());

    private void ReadBody(MethodBase method, Type[] typeParameters)
    {
        if (method.GetMethodBody() is not { } body)
        {
            return;
        }

        UseAll(body.LocalVariables.Select(local => local.LocalType));
        UseAll(body.ExceptionHandlingClauses
            .Where(clause => clause.Flags == ExceptionHandlingClauseOptions.Clause)
            .Select(clause => clause.CatchType));

        var code = body.GetILAsByteArray()!;
        for (var at = 0; at < code.Length;)
        {
            var first = code[at++];
            var operand = Operands[first == 0xFE ? unchecked((short)(0xFE00 | code[at++])) : first];
            if (operand == OperandType.InlineString)
            {
                Strings.Add(method.Module.ResolveString(BitConverter.ToInt32(code, at)));
            }
            else if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                Use(method.Module.ResolveMember(BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(), typeParameters));
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }

    private void UseAll(IEnumerable<Type?> types)
    {
        foreach (var type in types)
        {
            Use(type);
        }
    }

    private void Use(MemberInfo? member)
    {
        switch (member)
        {
            case null or Type { IsGenericParameter: true }:
                return;
            case Type { HasElementType: true } type:
                Use(type.GetElementType());
                return;
            case Type type:
                Uses.Add(type.IsGenericType ? type.GetGenericTypeDefinition().Outermost() : type.Outermost());
                UseAll(type.GenericTypeArguments);

                // A comparison with an enum's member compiles to a number, so any member may be the one.
                Identifiers.UnionWith(type.IsEnum && type.Assembly == Type.Assembly ? type.GetFields().Select(field => field.Name) : []);
                break;
            case FieldInfo field:
                UseAll([field.DeclaringType, field.FieldType]);
                break;
            case MethodBase method:
                UseAll([method.DeclaringType, (method as MethodInfo)?.ReturnType]);
                UseAll(method.GetParameters().Select(parameter => parameter.ParameterType));
                UseAll(method.IsGenericMethod ? method.GetGenericArguments() : []);
                break;
        }

        Identifiers.Add(member.Name);
    }
}
