using Diversify.Linq.Text;

namespace Diversify.Linq;

/// <summary>Starts a <see cref="TextSearch{T}"/>.</summary>
public static class TextSearch
{
    /// <summary>A search with no fields yet.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    public static TextSearch<T> For<T>() => new(new TextSettings());
}
