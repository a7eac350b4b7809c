using System.Text.RegularExpressions;

namespace Diversify.Linq.Counting;

/// <summary>The text of a place in a hierarchy, such as <c>Audio &gt; Headphones</c>. A backslash escapes itself and <c>&gt;</c>.</summary>
internal static partial class TreePath
{
    /// <summary>Each may double the comparisons in a tick's test.</summary>
    public const int MostLevels = 6;

    public const string Separator = " > ";

    public static string Join(IEnumerable<string> names) => string.Join(Separator, names.Select(name => Special().Replace(name, @"\$0")));

    public static string[] Split(string text) => Array.ConvertAll(text.Split(Separator), name => Escaped().Replace(name, "$1"));

    /// <summary>Whether a row's levels, less those that are null, start with a path.</summary>
    public static Expression Holds(Facet[] levels, string text, FacetWriter writer)
    {
        var (names, equal) = (Split(text), new Dictionary<(int Level, int Name), Expression>());
        return names.Length > levels.Length ? Expression.Constant(false) : From(0, 0);

        Expression From(int level, int name)
        {
            var here = equal.GetValueOrDefault((level, name)) ?? (equal[(level, name)] = new TickWriter(writer, levels[level]).HasAny([names[name]]));
            here = name + 1 == names.Length ? here : Expression.AndAlso(here, From(level + 1, name + 1));
            return levels.Length - level == names.Length - name ? here
                : Expression.OrElse(here, Expression.AndAlso(Trees.IsNull(writer.ValueOf(levels[level])), From(level + 1, name)));
        }
    }

    [GeneratedRegex(@"[\\>]")]
    private static partial Regex Special();

    [GeneratedRegex(@"\\([\\>])")]
    private static partial Regex Escaped();
}
