namespace Diversify.Linq.Model;

/// <summary>A query on a list that stands in a tree as one constant.</summary>
internal interface IHiddenList
{
    IQueryable Query { get; }
}
