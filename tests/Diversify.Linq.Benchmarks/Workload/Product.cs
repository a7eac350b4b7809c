namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>A row of the normalised catalogue. EF Core indexes the foreign keys by itself.</summary>
[Index(nameof(TenantId))]
[Index(nameof(Price))]
public class Product
{
    public int Id { get; set; }

    public int TenantId { get; set; }

    public string Name { get; set; } = "";

    /// <summary>In cents.</summary>
    public int Price { get; set; }

    public int Sold { get; set; }

    public int BrandId { get; set; }

    public Brand Brand { get; set; }

    public int CategoryId { get; set; }

    public Category Category { get; set; }

    public List<Tag> Tags { get; set; }
}

[Index(nameof(Name), IsUnique = true)]
public class Brand
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    /// <summary>From 0 to 100.</summary>
    public int Reputation { get; set; }

    public bool IsFeatured { get; set; }
}

[Index(nameof(Name), IsUnique = true)]
public class Category
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

[Index(nameof(Name), IsUnique = true)]
public class Tag
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

public class ProductTag
{
    public int ProductId { get; set; }

    public int TagId { get; set; }
}
