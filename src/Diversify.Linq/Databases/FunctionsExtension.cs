using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Diversify.Linq.Databases;

/// <summary>Marks the options that <c>UseDiversify()</c> adds, under which <see cref="SqlFunctions"/> translate.</summary>
internal interface IFunctionsExtension : IDbContextOptionsExtension
{
    static bool IsIn(DbContext context) =>
        context.GetService<IDbContextOptions>().Extensions.Any(extension => extension is IFunctionsExtension);
}
