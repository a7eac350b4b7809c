using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace Diversify.Linq.Tests.Architecture;

/// <summary>Finds, from an assembly's PDB, the files in which each type is declared.</summary>
internal static class SourceFolders
{
    // The compiler's record of the files of a type that has no method body, such as an interface or an enum.
    private static readonly Guid TypeDocuments = new("932E74BC-DBA9-4478-8D46-0F32A7BAB3D3");

    /// <summary>Each outermost type's folders below the root. The root itself is "".</summary>
    public static ILookup<Type, string> Read(Assembly assembly, string root)
    {
        using var provider = MetadataReaderProvider.FromPortablePdbStream(File.OpenRead(Path.ChangeExtension(assembly.Location, "pdb")));
        var pdb = provider.GetMetadataReader();
        var folders =
            from type in assembly.GetTypes()
            from document in DocumentsOf(type, pdb).Distinct()
            let path = pdb.GetString(pdb.GetDocument(document).Name).Replace('\\', '/')
            let start = path.LastIndexOf($"/{root}/", StringComparison.Ordinal)
            where start >= 0
            let steps = path[(start + root.Length + 2)..].Split('/')[..^1]
            where steps is not ["obj", ..]
            select (Type: type.Outermost(), Folder: string.Join('/', steps.Take(steps is ["Features", ..] ? 2 : 1)));
        return folders.Distinct().ToLookup(entry => entry.Type, entry => entry.Folder);
    }

    public static Type Outermost(this Type type) => type.DeclaringType?.Outermost() ?? type;

    private static IEnumerable<DocumentHandle> DocumentsOf(Type type, MetadataReader pdb)
    {
        foreach (var method in type.GetMembers(CompiledType.Declared).OfType<MethodBase>())
        {
            var body = pdb.GetMethodDebugInformation((MethodDefinitionHandle)MetadataTokens.EntityHandle(method.MetadataToken));
            foreach (var point in body.GetSequencePoints())
            {
                yield return point.Document;
            }
        }

        var records = pdb.GetCustomDebugInformation(MetadataTokens.EntityHandle(type.MetadataToken)).Select(pdb.GetCustomDebugInformation);
        foreach (var record in records.Where(record => pdb.GetGuid(record.Kind) == TypeDocuments))
        {
            for (var rows = pdb.GetBlobReader(record.Value); rows.RemainingBytes > 0;)
            {
                yield return MetadataTokens.DocumentHandle(rows.ReadCompressedInteger());
            }
        }
    }
}
