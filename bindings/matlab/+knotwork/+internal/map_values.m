function values = map_values(request, query, name, at)
    % One number for each element of an array, in its shape.
    request.at = knotwork.internal.as_numbers(name, at);
    reply = knotwork.internal.ask(request, query);
    values = reshape(reply.values, size(at));
end
