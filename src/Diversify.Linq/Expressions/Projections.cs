using System.Reflection;

namespace Diversify.Linq.Expressions;

/// <summary>Sees through the objects that a <c>Select</c> makes.</summary>
internal static class Projections
{
    /// <summary>The members that an object creation sets, with their values.</summary>
    public static IEnumerable<(MemberInfo Member, Expression Value)> Assignments(Expression node) => node switch
    {
        NewExpression { Members: { } members } creation => members.Zip(creation.Arguments),
        MemberInitExpression creation => creation.Bindings.OfType<MemberAssignment>()
            .Select(binding => (binding.Member, binding.Expression))
            .Concat(Assignments(creation.NewExpression)),
        _ => [],
    };

    /// <summary>Tells EF which property each argument of a positional record sets, so that it can read them back.</summary>
    public static Expression WithMembers(Expression node)
    {
        if (node is not NewExpression { Constructor: { } constructor, Arguments.Count: > 0 } creation)
        {
            return node;
        }

        var members = creation.Members?.ToList<MemberInfo?>() ?? [.. constructor.GetParameters().Select(parameter =>
            creation.Type.GetProperty(parameter.Name!) is { } property
                && property.PropertyType == parameter.ParameterType
                ? property
                : null)];
        return members.Contains(null) ? node
            : creation.Members is null ? Expression.New(constructor, creation.Arguments.Select(WithMembers), members!)
            : creation.Update(creation.Arguments.Select(WithMembers));
    }

    /// <summary>A lambda over what a projection gives, as a body over its input. Null if it needs a projected object itself.</summary>
    public static Expression? Through(LambdaExpression projection, LambdaExpression lambda, bool mayKeepObjects = false)
    {
        var made = WithMembers(projection.Body);
        var body = lambda.Apply(made.ConvertTo(lambda.Parameters[0].Type));
        return mayKeepObjects || made is not (NewExpression or MemberInitExpression)
            || !body.Contains(node => node == made)
            ? body
            : null;
    }

    /// <summary>An operator that follows a projection, applied to the projection's input. Null if it cannot be.</summary>
    public static MethodCallExpression? Before(LambdaExpression projection, MethodCallExpression call)
    {
        var row = projection.Parameters[0];
        var sourceType = call.IsThenBy() ? typeof(IOrderedQueryable<>) : typeof(IQueryable<>);
        List<Expression> arguments = [Expression.Default(sourceType.MakeGenericType(row.Type))];
        foreach (var argument in call.Arguments.Skip(1))
        {
            if (argument.AsLambda() is not { } lambda)
            {
                arguments.Add(argument);
            }
            else if (Through(projection, lambda, mayKeepObjects: call.IsLinq("Select", "DistinctBy")) is { } body)
            {
                arguments.Add(QueryCalls.Quote(body.ConvertTo(lambda.ReturnType), [row, .. lambda.Parameters.Skip(1)]));
            }
            else
            {
                return null;
            }
        }

        var method = call.Method.GetGenericMethodDefinition()
            .MakeGenericMethod([row.Type, .. call.Method.GetGenericArguments().Skip(1)]);
        return Expression.Call(method, arguments);
    }
}
