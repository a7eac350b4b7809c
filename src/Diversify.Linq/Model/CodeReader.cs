using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Reflection;
using System.Reflection.Emit;

namespace Diversify.Linq.Model;

/// <summary>Lists the fields and methods that a getter or method of the application uses, directly or not, from its IL.</summary>
internal static class CodeReader
{
    private const int MostMembers = 500;

    private static readonly ConcurrentDictionary<MemberInfo, MemberInfo[]> Known = new();

    private static readonly FrozenDictionary<short, OperandType> Operands = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToFrozenDictionary(code => code.Value, code => code.OperandType);

    public static MemberInfo[] MembersUsedBy(MemberInfo member) => Known.GetOrAdd(member, static start =>
    {
        List<MemberInfo> found = [(start as PropertyInfo)?.GetMethod ?? start];
        for (var next = 0; next < found.Count && found.Count < MostMembers; next++)
        {
            if (found[next] is MethodBase { DeclaringType: { } owner } method && !owner.IsSystem())
            {
                found.AddRange([.. UsedBy(method).Where(used => used.DeclaringType is not null).Except(found)]);
            }
        }

        return [.. found];
    });

    private static IEnumerable<MemberInfo> UsedBy(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var position = 0; position < code.Length;)
        {
            var operand = Operands[code[position] == 0xFE ? (short)(0xFE00 | code[++position]) : code[position]];
            position++;
            if (operand is OperandType.InlineField or OperandType.InlineMethod)
            {
                yield return method.Module.ResolveMember(
                    BinaryPrimitives.ReadInt32LittleEndian(code.AsSpan(position)),
                    method.DeclaringType!.GenericTypeArguments,
                    method.IsGenericMethod ? method.GetGenericArguments() : null)!;
            }

            position += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BinaryPrimitives.ReadInt32LittleEndian(code.AsSpan(position))),
                _ => 4,
            };
        }
    }
}
