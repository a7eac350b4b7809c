using System.Diagnostics.CodeAnalysis;
using Diversify.Linq.AspNetCore;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq;

/// <summary>Serves a front end that is built with InstantSearch.</summary>
public static class InstantSearchExtensions
{
    /// <summary>Answers a POST of <c>{ "requests": [...] }</c>, with the requests that InstantSearch gives its search client.</summary>
    /// <typeparam name="TContext">A context that each call's services can give.</typeparam>
    /// <param name="endpoints">The application, or a group of its routes.</param>
    /// <param name="pattern">The route.</param>
    /// <param name="configure">Declares the indexes. Nothing that it does not name can be reached.</param>
    /// <returns>The endpoint, to which authorization, rate limits and CORS apply as to any other.</returns>
    public static IEndpointConventionBuilder MapInstantSearch<TContext>(
        this IEndpointRouteBuilder endpoints, [StringSyntax("Route")] string pattern, Action<InstantSearchBuilder<TContext>> configure)
        where TContext : DbContext
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(configure);
        var builder = new InstantSearchBuilder<TContext>();
        configure(builder);
        return endpoints.MapPost(pattern, new BatchEndpoint(builder.Build(), builder.Limits).AnswerAsync);
    }
}
