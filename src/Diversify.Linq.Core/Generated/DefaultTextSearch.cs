using System.Reflection;
using Diversify.Linq.Generated;
using Diversify.Linq.Text;

namespace Diversify.Linq;

/// <summary>Finds the fields to search when an operator is given none.</summary>
internal static class DefaultTextSearch
{
    private const string RefusedFields = "Diversify.Linq.RefusedTextSearch";

    public static TextSearch<T> Resolve<T>(TextSearch<T>? fields) => (fields ?? Cache<T>.Found.Value) switch
    {
        null => throw new ArgumentException(
            $"There are no fields to search for {typeof(T).Name}. Pass them, as in fields: "
            + $"TextSearch.For<{typeof(T).Name}>().Field(x => x.Name), "
            + "or mark the type [Diversifiable] and its properties [Searchable].",
            nameof(fields)),
        { Settings.Fields: [] } => throw new ArgumentException(
            "fields is empty. Add one, as in .Field(x => x.Name).", nameof(fields)),
        var usable => usable,
    };

    private static TextSearch<T>? Find<T>()
    {
        var found = GeneratedDefaults.Nearest<GeneratedTextSearchAttribute>(
            typeof(T), "searchable fields", GeneratedDefaults.RefusedType, RefusedFields);
        return found is null ? null : found as TextSearch<T> ?? new(SettingsOf(found));
    }

    // The search is of a base type, which is known only at run time.
    private static TextSettings SettingsOf(object search)
    {
        var settings = typeof(TextSearch<>)
            .GetProperty(nameof(TextSearch<>.Settings), BindingFlags.Instance | BindingFlags.NonPublic)!;
        var closed = (PropertyInfo)search.GetType().GetMemberWithSameMetadataDefinitionAs(settings);
        return (TextSettings)closed.GetValue(search)!;
    }

    private static class Cache<T>
    {
        public static readonly Lazy<TextSearch<T>?> Found = new(Find<T>, LazyThreadSafetyMode.PublicationOnly);
    }
}
