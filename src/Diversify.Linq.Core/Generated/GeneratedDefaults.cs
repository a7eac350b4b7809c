using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Diversify.Linq.Generated;

/// <summary>Finds what the generator wrote for a type, through the attributes that it put on the assembly.</summary>
internal static class GeneratedDefaults
{
    /// <summary>The key of the note that nothing could be generated for a type.</summary>
    public const string RefusedType = "Diversify.Linq.Refused";

    /// <summary>The value for the type, else for its nearest base type that has one, else null.</summary>
    /// <param name="type">The type of the rows.</param>
    /// <param name="what">What the value is called in an error.</param>
    /// <param name="refusals">The keys of the notes that say why a type has no value.</param>
    public static object? Nearest<TEntry>(Type type, string what, params string[] refusals)
        where TEntry : Attribute, IGeneratedEntry
    {
        for (var level = type; level is not null; level = level.BaseType)
        {
            var definition = level.IsGenericType ? level.GetGenericTypeDefinition() : level;
            var entries = level.Assembly.GetCustomAttributes<TEntry>();
            if (entries.FirstOrDefault(entry => RowTypeOf(entry) == definition) is { } found)
            {
                return ValueOf(found, level);
            }

            // Without this, a type for which nothing could be generated would take its base type's value.
            var notes = level.Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
            var keys = refusals.Select(refusal => $"{refusal}:{definition.FullName}");
            if (notes.FirstOrDefault(note => keys.Contains(note.Key)) is { } why)
            {
                throw new InvalidOperationException($"The {what} of {level.Name} could not be generated. {why.Value}");
            }
        }

        return null;
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2055",
        Justification = "The holder's type parameters are the row type's, which already exists with these arguments.")]
    private static object? ValueOf(IGeneratedEntry entry, Type type)
    {
        var holder = type.IsGenericType ? entry.Holder.MakeGenericType(type.GenericTypeArguments) : entry.Holder;
        return holder.GetProperty("Default")?.GetValue(
            obj: null, BindingFlags.DoNotWrapExceptions, binder: null, index: null, culture: null);
    }

    // An attribute cannot name a type that is obsolete as an error, so such an entry names its holder twice.
    private static Type RowTypeOf(IGeneratedEntry entry)
    {
        if (entry.RowType != entry.Holder)
        {
            return entry.RowType;
        }

        var row = entry.Holder.GetProperty("Default")!.PropertyType.GenericTypeArguments[0];
        return row.IsGenericType ? row.GetGenericTypeDefinition() : row;
    }
}
