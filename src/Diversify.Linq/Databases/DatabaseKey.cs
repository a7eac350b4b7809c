using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Databases;

/// <summary>Tells one database from another, without keeping its connection string and the password in it.</summary>
internal readonly record struct DatabaseKey(Database Kind, int Address, int Length, string Name)
{
    public static DatabaseKey Of(DbContext context, Database kind)
    {
        var (connection, address) = (context.Database.GetDbConnection(), context.Database.GetConnectionString() ?? "");
        var hash = kind.BelongsToConnection(address) ? RuntimeHelpers.GetHashCode(connection) : address.GetHashCode();
        return new(kind, hash, address.Length, connection.Database);
    }
}
