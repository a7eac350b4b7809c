using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq.Searching;

/// <summary>Adds the SQL of text indexes and change logs to what another differ finds. EF has no plug-in for that.</summary>
internal sealed class TextIndexDiffer(IServiceProvider services, WrappedService<IMigrationsModelDiffer> wrapped, IDbContextOptions options)
    : IMigrationsModelDiffer
{
    private IMigrationsModelDiffer Inner => field ??= wrapped.Create(services, options);

    /// <summary>Exempts this differ from an earlier <c>ReplaceService</c>, so that it wraps the replacement.</summary>
    public static void KeepIn(DbContextOptionsBuilder builder) =>
        _ = builder.Options.FindExtension<CoreOptionsExtension>()?.ReplacedServices?.ContainsKey((typeof(IMigrationsModelDiffer), null)) == true
            ? builder.ReplaceService<IMigrationsModelDiffer, TextIndexDiffer, TextIndexDiffer>()
            : builder;

    /// <summary>How migrations come to make a context's indexes.</summary>
    public static string RemedyIn(DbContext context)
    {
        var lacking = context.GetService<IMigrationsModelDiffer>() is TextIndexDiffer ? null
            : !IFunctionsExtension.IsIn(context) ? "UseDiversify() in the context's options"
            : context.GetInfrastructure().GetService<WrappedService<IMigrationsModelDiffer>>() is null
                ? "AddEntityFrameworkDiversify() on the services given to UseInternalServiceProvider"
            : "UseDiversify() after the ReplaceService of IMigrationsModelDiffer";
        return lacking is null ? "add a migration" : $"add a migration once they include the index, which takes {lacking}";
    }

    public bool HasDifferences(IRelationalModel? source, IRelationalModel? target) =>
        Inner.HasDifferences(source, target) || OnlyIn(source, target).Count > 0 || OnlyIn(target, source).Count > 0;

    public IReadOnlyList<MigrationOperation> GetDifferences(IRelationalModel? source, IRelationalModel? target) =>
    [
        .. OnlyIn(source, target).SelectMany(shape => Script(source!, shape, creates: false)),
        .. Inner.GetDifferences(source, target),
        .. OnlyIn(target, source).SelectMany(shape => Script(target!, shape, creates: true)),
    ];

    /// <summary>It drops first in any case, since <c>EnsureSearchIndexesAsync</c> may have come before the migration.</summary>
    private static IEnumerable<SqlOperation> Script(IRelationalModel model, IndexShape shape, bool creates) =>
        Database.Of(model.Model).Indexes!.Script(shape, IndexPlace.Unknown, creates).Select(sql => new SqlOperation { Sql = $"{sql};" });

    private static List<IndexShape> OnlyIn(IRelationalModel? model, IRelationalModel? other) =>
        [.. ShapesOf(model).ExceptBy(ShapesOf(other).Select(IdentityOf), IdentityOf)];

    private static (string, string) IdentityOf(IndexShape shape) => (shape.Stem, string.Join('\n', shape.Tables.Select(table => table.Schema)));

    private static IEnumerable<IndexShape> ShapesOf(IRelationalModel? model) => model is null ? []
        : TextIndex.StoredIn(model.Model).Where(index => !index.Root.IsTableExcludedFromMigrations()).Select(index => index.Shape);
}
