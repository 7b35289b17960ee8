-- name: Branding :one
SELECT * FROM brandings WHERE seller_id = @seller_id;

-- name: SaveBranding :exec
INSERT INTO brandings (seller_id, logo, banner, primary_color, background_color, font, tagline, about, links)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
ON CONFLICT (seller_id) DO UPDATE
SET logo = excluded.logo,
    banner = excluded.banner,
    primary_color = excluded.primary_color,
    background_color = excluded.background_color,
    font = excluded.font,
    tagline = excluded.tagline,
    about = excluded.about,
    links = excluded.links;

-- name: DeleteBranding :exec
DELETE FROM brandings WHERE seller_id = @seller_id;
