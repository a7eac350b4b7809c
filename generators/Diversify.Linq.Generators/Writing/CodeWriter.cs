using System.Text;
using Diversify.Linq.Generators.Model;
using Diversify.Linq.Generators.Reading;

namespace Diversify.Linq.Generators.Writing;

/// <summary>Builds indented C#, with the same line endings on every system.</summary>
internal sealed class CodeWriter
{
    public const string Library = "global::Diversify.Linq";

    /// <summary>Code under this attribute may use anything obsolete, even what is otherwise an error.</summary>
    public const string ObsoleteScope = "[global::System.Obsolete]";

    private readonly StringBuilder _text = new();
    private int _depth;

    /// <summary>Makes text safe inside an XML comment.</summary>
    public static string Xml(string text) => text.Replace("global::", "").Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static string Throw(string reason) => $"throw new global::System.InvalidOperationException({Literal.Of(reason)})";

    public void Line(string line = "") => _text.Append(' ', line.Length == 0 ? 0 : 4 * _depth).Append(line).Append('\n');

    public void Indented(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Line("    " + line);
        }
    }

    public void Block(string header, Action writeBody)
    {
        Line(header);
        Line("{");
        _depth++;
        writeBody();
        _depth--;
        Line("}");
    }

    public void GeneratedClass(RowType type, string summary, string header, Action writeBody)
    {
        Line();
        Line($"/// <summary>{summary}</summary>");
        Line($"[global::System.CodeDom.Compiler.GeneratedCode(\"{RowTypeReader.Tool}\", \"{typeof(CodeWriter).Assembly.GetName().Version.ToString(3)}\")]");
        ObsoleteScopeIf(type.Notices.NeedsObsoleteScope);
        Block(header, writeBody);
    }

    /// <summary>Writes a class's <c>Default</c>, inside an obsolete class if only that may read the paths.</summary>
    public void DefaultMembers(string property, IEnumerable<MemberPath> paths, Action writeMembers)
    {
        if (paths.Any(path => path.Notices.NeedsObsoleteScope))
        {
            Line($"{property} => ObsoleteReaders.Default;");
            Line();
            Line(ObsoleteScope);
            Block("private static class ObsoleteReaders", writeMembers);
        }
        else
        {
            writeMembers();
        }
    }

    public void ObsoleteScopeIf(bool isNeeded)
    {
        if (isNeeded)
        {
            Line(ObsoleteScope);
        }
    }

    public override string ToString() => _text.ToString();
}
