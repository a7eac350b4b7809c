using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Diversify.Linq.Tests.Differential;

internal class ItemsDb(DbContextOptions options) : DbContext(options)
{
    private static readonly ValueConverter<decimal, long> Cents = new(sum => (long)(sum * 100), cents => cents / 100m);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Maker>().Property(maker => maker.Id).ValueGeneratedNever();
        modelBuilder.Entity<Note>().Property(note => note.Id).ValueGeneratedNever();
        modelBuilder.Entity<Part>().Property(part => part.Id).ValueGeneratedNever();
        modelBuilder.Entity<Part>().Property(part => part.Cost).HasConversion(Cents);

        Keyed<IntItem>(modelBuilder).Property(item => item.Id).ValueGeneratedNever();
        Keyed<GuidItem>(modelBuilder).Property(item => item.Id).ValueGeneratedNever();
        Keyed<TextItem>(modelBuilder);
        Keyed<PairItem>(modelBuilder).HasKey(item => new { item.Shelf, item.Place });
        Keyed<TypedItem>(modelBuilder).Property(item => item.Id).HasConversion(id => id.Value, value => new(value));
        Keyed<ShadowItem>(modelBuilder).Property<int>("Id").ValueGeneratedNever();

        var keyless = Columns<KeylessItem>(modelBuilder);
        Array.ForEach(KeylessItem.Unmapped, member => keyless.Ignore(member));
        keyless.HasNoKey();
        if (Database.IsRelational())
        {
            keyless.ToView(nameof(IntItem));
        }
        else
        {
            keyless.ToInMemoryQuery(() => Set<IntItem>().Select(CopyOfColumns()));
        }
    }

    protected virtual void Index<T>(EntityTypeBuilder<T> entity, Expression<Func<T, object?>> text)
        where T : Item => entity.HasTextIndex(text);

    private static Expression<Func<IntItem, KeylessItem>> CopyOfColumns()
    {
        var item = Expression.Parameter(typeof(IntItem));
        var columns = typeof(Item).GetProperties()
            .Where(property => property.PropertyType.IsValueType || property.PropertyType == typeof(string))
            .Select(property => Expression.Bind(property, Expression.Property(item, property)));
        var copy = Expression.MemberInit(Expression.New(typeof(KeylessItem)), columns);
        return Expression.Lambda<Func<IntItem, KeylessItem>>(copy, item);
    }

    private static EntityTypeBuilder<T> Columns<T>(ModelBuilder model)
        where T : Item
    {
        var entity = model.Entity<T>();
        entity.Property(item => item.Fee).HasPrecision(3, 2);
        entity.Property(item => item.Tax).HasPrecision(3, 2);
        entity.Property(item => item.Price).HasConversion(Cents);
        entity.Property(item => item.Deposit).HasConversion(Cents);
        entity.Property(item => item.Year).HasConversion(year => year - 2000, stored => stored + 2000);
        entity.Property(item => item.Grade).HasConversion<string>();
        entity.HasOne(item => item.Maker).WithMany().HasForeignKey(item => item.MakerId);
        return entity;
    }

    private EntityTypeBuilder<T> Keyed<T>(ModelBuilder model)
        where T : Item
    {
        var entity = Columns<T>(model);
        Index(entity, item => new { item.Title, item.City, item.Maker.Country, Labels = item.Parts.Select(part => part.Label) });
        entity.OwnsOne(item => item.Seal).Property(seal => seal.Cost).HasConversion(Cents);
        if (Database.IsRelational())
        {
            entity.ComplexProperty(item => item.Box);
        }
        else
        {
            // The InMemory provider cannot query complex types.
            entity.OwnsOne(item => item.Box);
        }

        // There a table's first query measures its ranges on the model's indexes.
        foreach (var column in Database.IsSqlite() ? typeof(Item).GetProperties() : [])
        {
            _ = column.PropertyType.IsValueType ? entity.HasIndex(column.Name) : null;
        }

        return entity;
    }
}

/// <summary>The same tables, each with every column in a memory index.</summary>
internal class LoggedItemsDb(DbContextOptions options) : ItemsDb(options)
{
    protected virtual TimeSpan? MaxAge => null;

    protected override void Index<T>(EntityTypeBuilder<T> entity, Expression<Func<T, object?>> text) => entity.HasMemoryIndex(
        x => new
        {
            x.Article,
            x.Rooms,
            x.Floor,
            x.Views,
            x.Width,
            x.Rating,
            x.Noise,
            x.Fee,
            x.Tax,
            x.Price,
            x.Deposit,
            x.Year,
            x.Grade,
            x.Flag,
            x.City,
            x.Listed,
            x.Sold,
            x.Built,
            x.Wait,
            x.Box.Depth,
            x.Seal.Cost,
            x.MakerId,
            x.Maker.Stars,
            x.Maker.Country,
            Weights = x.Parts.Select(part => part.Weight),
            Costs = x.Parts.Select(part => part.Cost),
            Labels = x.Parts.Select(part => part.Label),
        },
        text,
        MaxAge);
}

internal sealed class AgedItemsDb(DbContextOptions options) : LoggedItemsDb(options)
{
    protected override TimeSpan? MaxAge => TimeSpan.FromHours(1);
}
