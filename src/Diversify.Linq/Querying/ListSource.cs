using System.Collections;

namespace Diversify.Linq.Querying;

/// <summary>
/// LINQ to Objects swaps each list in a tree for a plain sequence, which our operators do not take. Held as another type,
/// a list stays a query, so that its ranking can be the inner sequence of a join on another list.
/// </summary>
internal static class ListSource
{
    public static Expression Hide(IQueryable list) => Expression.Constant(
        Activator.CreateInstance(typeof(Hidden<>).MakeGenericType(list.ElementType), list),
        typeof(IQueryable<>).MakeGenericType(list.ElementType));

    private sealed class Hidden<T>(IQueryable<T> list) : IQueryable<T>, IHiddenList
    {
        public IQueryable Query => list;

        public Type ElementType => typeof(T);

        public Expression Expression => Expression.Constant(this, typeof(IQueryable<T>));

        public IQueryProvider Provider => list.Provider;

        public IEnumerator<T> GetEnumerator() => list.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
