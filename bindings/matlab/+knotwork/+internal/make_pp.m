function pp = make_pp(reply)
    % The pp struct of a reply in power form.
    falling = flip(reshape(reply.coefficients, reply.dim, reply.degree + 1, reply.pieces), 2);
    pp = mkpp(reply.breaks, reshape(permute(falling, [1 3 2]), [], reply.degree + 1), reply.dim);
    pp.closed = reply.closed;
end
